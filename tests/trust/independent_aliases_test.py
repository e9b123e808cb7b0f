"""The specification is enough to read the aliases. REACH is the path of the command."""
import copy
import os
import struct
import subprocess
import tempfile
import unittest
from pathlib import Path

from independent_graph import packed_list, text_name
from independent_reader import TEXT, Reader

TERMS = 70


def label(term):
    return f"term {term % 60}"  # Ten labels belong to two terms each.


def ontology():
    stanzas = [f"[Term]\nid: T:{i}\nname: {label(i)}\nalt_id: A:{i:04}\nis_a: T:{i // 2}\n"
               for i in range(TERMS)]
    stanzas.append("[Term]\nid: old\nis_obsolete: true\nreplaced_by: T:1\nreplaced_by: other\n")
    return "".join(stanzas)


def texts_of(index):
    """A Reader of the aliases' texts, as if they were the names."""
    texts = copy.copy(index)
    texts.sections = {name.removeprefix("aliases."): section
                      for name, section in index.sections.items() if name.startswith("aliases.")}
    (texts.vertices, texts.lowest, texts.highest, texts.kind, texts.shift, texts.coded_names,
     texts.name_digits) = struct.unpack("<32xQ24xQQII112xII48x", texts.sections["header"][0])
    return texts


class IndependentAliases(unittest.TestCase):
    def check(self, path):
        index = Reader(path)
        texts = texts_of(index)
        self.assertEqual(texts.kind, TEXT)

        def listed(lists, number, table):
            return {text_name(table, item).decode() for item in packed_list(texts, lists, number)}

        for i in range(TERMS):
            self.assertEqual(listed("labels", index.find(b"T:%d" % i), texts), {label(i)})
            self.assertEqual(listed("vertices", texts.find(b"A:%04d" % i), index), {f"T:{i}"})
            self.assertEqual(listed("vertices", texts.find(label(i).encode()), index),
                             {f"T:{j}" for j in range(TERMS) if label(j) == label(i)})
        self.assertEqual(listed("replacements", texts.find(b"old"), texts), {"old", "T:1", "other"})
        self.assertEqual(listed("vertices", texts.find(b"old"), index), set())
        self.assertIsNone(texts.find(b"T:2"))

    def test_it_reads_the_aliases_of_an_index_built_today(self):
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([os.environ["REACH"], "build", "-", "-o", folder + "/g"],
                           input=ontology(), text=True, capture_output=True, check=True)
            self.check(folder + "/g")

    def test_it_and_the_command_read_the_kept_file(self):
        path = Path(__file__).parent / "aliases.reach"
        self.check(path)
        found = subprocess.run([os.environ["REACH"], "path", path, "A:0003", "T:1", "--labels"],
                               text=True, capture_output=True, check=True)
        self.assertEqual(found.stdout, "T:3\tterm 3\nT:1\tterm 1\n")


if __name__ == "__main__":
    unittest.main()
