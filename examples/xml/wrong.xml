<menu>
  <dish>Soup</dsh>
</menu>
