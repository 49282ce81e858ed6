"""Workbooks written as raw XML, to hold what no spreadsheet would save."""

import io
import zipfile

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def cell(place, text):
    return f'<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>'


def xlsx(rows, sheets=1, shared_text=""):
    """`rows` is the XML of each sheet's rows. Style 1 is a date, and style 2 a duration."""
    names = "".join(f'<sheet name="S{number}" r:id="sheet"/>' for number in range(sheets))
    relation = f'<Relationship Id="sheet" Type="{RELATIONS}/worksheet" Target="worksheets/sheet.xml"/>'
    root = f'<Relationship Id="book" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>'
    styles = "".join(f'<xf numFmtId="{number}"/>' for number in (0, 14, 46))
    parts = {
        "_rels/.rels": f"<Relationships>{root}</Relationships>",
        "xl/workbook.xml": f'<workbook xmlns:r="{RELATIONS}"><sheets>{names}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships>{relation}</Relationships>",
        "xl/sharedStrings.xml": f"<sst><si><t>{shared_text}</t></si></sst>",
        "xl/styles.xml": f"<styleSheet><cellXfs>{styles}</cellXfs></styleSheet>",
        "xl/worksheets/sheet.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in parts.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return file.getvalue()
