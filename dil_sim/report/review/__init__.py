"""The pack of a design review, and the comparison of two reviews."""
