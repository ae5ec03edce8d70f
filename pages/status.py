from owbp.ui.shell import guards
from owbp.ui.shift import status_view

guards.title("Status", "Whether picking is on schedule, from the ticks on the floor.")
status_view.board()
