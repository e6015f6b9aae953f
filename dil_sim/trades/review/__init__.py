"""The design review: standard cases from one mission, judged by a rule set."""
