DATE_FORMAT = "j M Y"
LONG_DATE_FORMAT = r"j \d\e F \d\e Y"
WEEKDAY_DATE_FORMAT = r"l, j \d\e F \d\e Y"
DATETIME_FORMAT = "j M Y, H:i:s"
SENTENCE_DATE_FORMAT = "d/m/Y"
THOUSAND_SEPARATOR = "."
# The first is how a form shows a date, and a browser's date box takes no other.
DATE_INPUT_FORMATS = ["%Y-%m-%d", "%d/%m/%Y"]
DATETIME_INPUT_FORMATS = ["%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M", "%d/%m/%Y %H:%M:%S", "%d/%m/%Y %H:%M"]
