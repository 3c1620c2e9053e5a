"""The reports for the browser, with their templates, scripts and style sheet in assets/."""
