<?xml version="1.0" encoding="UTF-8"?>
<!-- IFC2X3 has no official configuration. This one gives the layout of its official XSD. -->
<cnf:configuration xmlns:cnf="urn:iso:std:iso:10303:-28:ed-2:tech:XMLschema:configuration_language" id="IFC2X3">
	<cnf:option concrete-attribute="attribute-tag" entity-attribute="double-tag" tagless="false"/>
	<cnf:schema targetNamespace="http://www.iai-tech.org/ifcXML/IFC2x3/FINAL" embed-schema-items="false">
		<cnf:namespace prefix="ifc"/>
	</cnf:schema>
	<cnf:uosElement name="uos"/>
</cnf:configuration>
