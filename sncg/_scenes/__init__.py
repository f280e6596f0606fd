"""What each panel shows. A scene is a function from the controls' values to frames."""
