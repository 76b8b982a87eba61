<configuration id="imported">
  <option concrete-attribute="attribute-tag" entity-attribute="double-tag" tagless="false"/>
  <schema embed-schema-items="false"/>
</configuration>
