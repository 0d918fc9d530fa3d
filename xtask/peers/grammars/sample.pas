program primes(output);
const limit = 100;
type
  link = ^cell;
  cell = record value: 2..limit; next: link end;
var
  sieve: set of 2..limit;
  found: link;
  n, multiple: integer;

procedure keep(value: integer; var list: link);
var head: link;
begin
  new(head);
  head^.value := value;
  head^.next := list;
  list := head
end;

begin
  sieve := [2..limit];
  found := nil;
  for n := 2 to limit do
    if n in sieve then begin
      keep(n, found);
      { Smaller multiples are gone already. }
      multiple := n * n;
      while multiple <= limit do begin
        sieve := sieve - [multiple];
        multiple := multiple + n
      end
    end else
      writeln(n:4, ' isn''t prime')
end.
