"""The dashboard. Only this package, pages/ and app.py import Streamlit."""
