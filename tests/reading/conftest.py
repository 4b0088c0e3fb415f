import openpyxl
import pytest

import survlib as sl


@pytest.fixture
def save(tmp_path):
    def save(content):
        """Text and bytes are saved as they are, and a dictionary of tabs as a workbook."""
        path = tmp_path / "dados.csv"
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            for title, rows in content.items():
                tab = book.create_sheet(title)
                for row in rows:
                    tab.append(row)
            book.save(path)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(save):
    return lambda content, **options: sl.read(save(content), **options)
