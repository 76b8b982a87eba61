"""lxml's side of the benchmark: parse MODEL into a tree, and nothing else."""
import os
import sys

from lxml import etree

tree = etree.parse(sys.argv[1], etree.XMLParser(no_network=True, huge_tree=True))
# Freeing the tree is no part of the work.
os._exit(0)
