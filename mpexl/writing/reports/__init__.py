"""What a filed report needs that a workbook does not: pages in place of cells, other words, and a marked PDF."""
