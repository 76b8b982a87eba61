<configuration id="embedded">
  <option concrete-attribute="attribute-content"/>
  <schema targetNamespace="urn:example:works?a=1&amp;b=2"><namespace prefix="w"/></schema>
  <uosElement name="works"/>
  <type select="unused" keep="false"/>
  <entity select="uos">
    <attribute select="is_sure" exp-attribute="double-tag"/>
    <attribute select="counts" tagless="false"/>
    <attribute select="extent" exp-attribute="attribute-tag"/>
    <attribute select="loops" exp-attribute="attribute-tag"/>
  </entity>
  <entity select="part">
    <attribute select="maker" exp-attribute="double-tag"/>
    <inverse select="holes" exp-attribute="double-tag"/>
    <inverse select="seals" exp-attribute="attribute-tag"/>
  </entity>
  <entity select="hole seal">
    <attribute select="host" keep="false"/>
  </entity>
</configuration>
