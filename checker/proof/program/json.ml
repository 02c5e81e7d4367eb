(* The part of JSON that a certificate can hold. Debian's JSON libraries accept more than JSON. *)

open Text

type t = Number of int | String of string | List of t list | Object of (string * t) list

let largest_number = 1 lsl 53

(* The grammar of certificates nests 12 deep. *)
let deepest = 16

let parse text =
  let at = ref 0 in
  let fail expected = invalid "expected %s at byte %d" expected (!at + 1) in
  (* Decoded text has no U+0000, so that can stand for its end. *)
  let peek () = if !at < String.length text then text.[!at] else '\000' in
  let take character = peek () = character && (incr at; true) in
  let span wanted =
    let start = !at in
    while wanted (peek ()) do incr at done;
    String.sub text start (!at - start)
  in
  let skip () = ignore (span (String.contains " \t\r\n")) in
  let next character = skip (); take character in
  let expect character = if not (next character) then fail (Printf.sprintf "%C" character) in
  let code_unit () =
    let start = !at in
    let digits = span (fun digit -> !at < start + 4 && String.contains "0123456789abcdefABCDEF" digit) in
    if String.length digits = 4 then int_of_string ("0x" ^ digits) else fail "four hexadecimal digits"
  in
  let code_point () =
    let high = code_unit () in
    if Uchar.is_valid high then high
    else
      let low = if high < 0xDC00 && take '\\' && take 'u' then code_unit () else 0 in
      if low land 0xFC00 = 0xDC00 then 0x10000 + ((high - 0xD800) lsl 10) + (low - 0xDC00)
      else fail "a pair of surrogates"
  in
  let escape () =
    match String.index_opt {|"\/bfnrt|} (peek ()) with
    | Some which -> incr at; String.sub "\"\\/\b\012\n\r\t" which 1
    | None -> if take 'u' then utf_8 (code_point ()) else fail "an escape"
  in
  let rec rest_of_string pieces =
    let pieces = span (fun c -> c >= ' ' && c <> '"' && c <> '\\') :: pieces in
    if take '"' then String.concat "" (List.rev pieces)
    else if take '\\' then rest_of_string (escape () :: pieces)
    else fail "a closing quote"
  in
  let number () =
    match int_of_string_opt (if take '0' then "0" else span (fun c -> '0' <= c && c <= '9')) with
    | Some n when n <= largest_number -> n
    | _ -> fail "a string, a list, an object or an integer from 0 to 2^53"
  in
  let sequence close item =
    let rec more items = if next ',' then more (item () :: items) else (expect close; List.rev items) in
    if next close then [] else more [ item () ]
  in
  let rec value depth () =
    if depth > deepest then fail "less nesting"
    else if next '"' then String (rest_of_string [])
    else if take '[' then List (sequence ']' (value (depth + 1)))
    else if take '{' then Object (sequence '}' (member (depth + 1)))
    else Number (number ())
  and member depth () =
    expect '"';
    let key = rest_of_string [] in
    expect ':';
    (key, value depth ())
  in
  let whole = value 0 () in
  skip ();
  if !at < String.length text then fail "the end of the file";
  whole

let number = function Number n -> n | _ -> invalid "expected a number"
let string = function String s -> s | _ -> invalid "expected a string"
let list item = function List items -> List.rev (List.rev_map item items) | _ -> invalid "expected a list"
let pair f g = function List [ a; b ] -> (f a, g b) | _ -> invalid "expected a pair"
let triple f = function List [ a; b; c ] -> (f a, f b, f c) | _ -> invalid "expected a triple"

(* The members of an object that have not been read. *)
type members = (string * t) list ref

(* Reads an object. A member that is left over is unknown or repeated. *)
let record read = function
  | Object all ->
      let members = ref all in
      let result = read members in
      List.iter (fun (key, _) -> invalid "the key %S is unknown or repeated" key) !members;
      result
  | _ -> invalid "expected an object"

let optional (members : members) key read =
  let found = List.assoc_opt key !members in
  members := List.remove_assoc key !members;
  try Option.map read found with Invalid cause -> invalid "%s: %s" key cause

let required members key read =
  match optional members key read with Some x -> x | None -> invalid "the key %S is missing" key

let optional_list members key item = Option.value (optional members key (list item)) ~default:[]
