"""What turns a function from slider values to a scene into a widget, a page or a picture."""
