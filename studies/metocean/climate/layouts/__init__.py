"""The layouts of metocean tables. Each number is labelled by its column, its row and the titles above it.

`blocks` finds the headers and the rows under them, `words` and `titles` what each text says, `roles` what
each column is for, and `entries` the label of each cell. `quantities` chooses and reads the numbers, and
`arrays` puts them in order.
"""
