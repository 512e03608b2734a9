"""What a workbook leaves open, as questions, and what each answer does to the reading.

Each module words one sort of question, and applies its answers at the step of the reader where that matter is decided.
"""
