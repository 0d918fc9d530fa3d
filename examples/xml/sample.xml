<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE menu [ <!ENTITY chef "Žofie"> ]>
<menu day='Monday'>
  <!-- Prices include tax. -->
  <dish price="4 &#x20AC;">Soup &amp; bread, by &chef;<br/></dish>
  <![CDATA[ 1 < 2 ]]>
</menu>
