"""The 3D view: a satellite's attitude, panels and shadows at each time, from saved results."""
