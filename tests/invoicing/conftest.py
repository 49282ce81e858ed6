import subprocess

import pytest
from django.conf import settings
from lxml import etree


@pytest.fixture
def november(db, set_clock):
    """Tuesday 3 November 2026, when October can be invoiced."""
    set_clock("2026-11-03 10:00")


@pytest.fixture
def no_pdf(monkeypatch):
    """For tests of arithmetic, in which laying out a page would take nine tenths of the time."""
    monkeypatch.setattr("invoicing.issuing.render_pdf", lambda template, context: b"%PDF-")


@pytest.fixture(scope="session")
def schema(shared):
    """Compiles an official schema, whose imports are found beside it and not on the network."""
    folder = shared / "data/facturae/xsd"

    class Beside(etree.Resolver):
        def resolve(self, url, public_id, context):
            return self.resolve_filename(str(folder / url.rsplit("/", 1)[-1]), context)

    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(Beside())
    return lambda name="Facturaev3_2_2.xsd": etree.XMLSchema(etree.parse(str(folder / name), parser))


@pytest.fixture
def xmlsec_accepts(program, tmp_path):
    def verify(content, authority=None):
        path = tmp_path / "checked.xsig"
        path.write_bytes(content)
        command = [program("xmlsec1"), "--verify", "--enabled-reference-uris", "empty,same-doc"]
        command += ["--enabled-key-data", "x509", "--trusted-pem", authority or settings.DATA_DIR / "test-ca.pem"]
        return subprocess.run([*command, "--id-attr:Id", "SignedProperties", path], capture_output=True).returncode == 0

    return verify
