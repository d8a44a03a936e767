"""An analysis as HTML."""
