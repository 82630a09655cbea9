package io.dgcc.parser;

/** The generated grammar found no way to go on; the next token is the offending one. */
final class ParseException extends RuntimeException {
  ParseException() {
    this("");
  }

  ParseException(String message) {
    super(message, null, false, false);
  }
}
