"""What the workbench asks for, as functions that return JSON. None of it is public.

Each takes the mission's `folder` first, and reads and writes nothing outside it and the catalogs.
A mission arrives as the `name` of its file in that folder and its `text`, saved or not.
"""
