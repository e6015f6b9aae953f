"""`dil-sim serve`: a page on which to edit a mission and watch its margins.

It calls only the API, and has no model of its own. Its routes are private.
"""
