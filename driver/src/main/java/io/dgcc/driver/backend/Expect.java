package io.dgcc.driver.backend;

/** What the method that the user called must return. */
public enum Expect {
  ANYTHING,
  ROWS,
  COUNT
}
