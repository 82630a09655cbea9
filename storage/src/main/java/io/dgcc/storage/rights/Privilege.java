package io.dgcc.storage.rights;

/** What may be granted on an object. On a schema, it holds for all that is in it, now or later. */
public enum Privilege {
  SELECT,
  INSERT,
  UPDATE,
  DELETE,
  /** To call a routine, which then runs with no check of its own. */
  EXECUTE,
  /** To draw from a sequence. */
  USAGE,
  /** To make, change and drop the objects of a schema. It includes every other privilege there. */
  CREATE
}
