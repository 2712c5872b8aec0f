"""What a lecturer takes to class: the PDF, slides, problem sheets and a project."""
