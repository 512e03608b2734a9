"""A PDF with a text layer to a sheet. A PDF holds only glyphs and strokes, so its structure is worked out in steps:

extraction   the glyphs, rules and pictures of each page
decoration   what the rules do to the glyphs: strike them out, or make a fraction of them
lines        glyphs to words and lines, and lines to running text
grids        rules to the cells of ruled tables
margins      the lines that are running headers and footers
flow         the remaining lines to paragraphs and unruled tables
pictures     the pictures that could hold a calculation
breaks       what a page break has cut in two

`marking` goes the other way, and adds highlights to the file.
"""
