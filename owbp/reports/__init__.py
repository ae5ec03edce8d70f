"""What people read: figures, tables and the workbook, as functions of a plan."""
