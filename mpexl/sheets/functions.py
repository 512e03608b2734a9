"""The worksheet functions that the formula engine is trusted with, and for which arguments.

tests/sheets/test_engine.py compares each of them with LibreOffice. A formula that calls any other function, or one of
these outside its conditions, is not computed, and so its stored result stands.
"""

# Outside these, Excel narrows a range to the formula's own row or column, while the engine takes all of it.
TAKE_RANGES = frozenset(
    """AND AVERAGE AVERAGEIF AVERAGEIFS COLUMNS CONCAT COUNT COUNTA COUNTBLANK COUNTIF COUNTIFS FORECAST HLOOKUP INDEX
    INTERCEPT LARGE LOOKUP MATCH MAX MAXIFS MEDIAN MIN MINIFS OR PRODUCT RANK ROWS SLOPE SMALL STDEV STDEV.P STDEV.S
    SUM SUMIF SUMIFS SUMPRODUCT SUMSQ TEXTJOIN VLOOKUP XLOOKUP XMATCH""".split()  # noqa: SIM905
)
TRUSTED = TAKE_RANGES | frozenset(
    """ABS ACOS ASIN ATAN ATAN2 CEILING CEILING.MATH CHOOSE COLUMN CONCATENATE COS DEGREES EXACT EXP FALSE FIND FLOOR
    FLOOR.MATH IF IFERROR IFNA IFS INT ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNUMBER ISTEXT LEFT LEN LN LOG LOG10 LOWER
    MID MOD MROUND N NA NOT PI POWER RADIANS RIGHT ROUND ROUNDDOWN ROUNDUP ROW SEARCH SIGN SIN SQRT SUBSTITUTE SWITCH
    TAN TEXT TRIM TRUE TRUNC UPPER VALUE""".split()  # noqa: SIM905
)

# Conditions are formulas, in which {0} is the first argument. One on an argument that is omitted holds.
_SAME_SHAPE = ("ROWS({0})=ROWS({2})", "COLUMNS({0})=COLUMNS({2})")
# Spreadsheet programs take 0.3/0.1 for 3, while the engine takes it for a little less and rounds it down to 2.
_CLEAR_OF_A_STEP = "OR(({0})/({1})=ROUND(({0})/({1}),0),ABS(({0})/({1})-ROUND(({0})/({1}),0))>1E-9)"
_IN_STEPS = ("({0})>=0", "({1})>0", _CLEAR_OF_A_STEP)
_KEY_IS_NO_NUMBER_AS_TEXT = ("OR(NOT(ISTEXT({0})),ISERROR(({0})+0))",)
CONDITIONS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(["AVERAGEIF", "SUMIF"], _SAME_SHAPE),
    **dict.fromkeys(["CEILING", "CEILING.MATH", "FLOOR", "FLOOR.MATH", "MROUND"], _IN_STEPS),
    **dict.fromkeys(["HLOOKUP", "MATCH", "VLOOKUP", "XLOOKUP", "XMATCH"], _KEY_IS_NO_NUMBER_AS_TEXT),
    "LOOKUP": (*_KEY_IS_NO_NUMBER_AS_TEXT, "ROWS({1})=ROWS({2})", "COLUMNS({1})=COLUMNS({2})"),
    "INT": (_CLEAR_OF_A_STEP.replace("/({1})", ""),),
    "MOD": ("({1})=INT({1})", _CLEAR_OF_A_STEP),
    "TEXT": ('LEN(SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({1},"0",""),".",""),"%",""))=0',),
}
# This must hold of the two sides of a comparison: spreadsheets take 0.1+0.2 for equal to 0.3, and the engine does not.
COMPARABLE = "IFERROR(OR(({0})=({1}),ABS(({0})-({1}))>1E-14*ABS({1})),TRUE)"
