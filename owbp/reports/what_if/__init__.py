"""What a change would cost, as sentences, tables and a page to print."""
