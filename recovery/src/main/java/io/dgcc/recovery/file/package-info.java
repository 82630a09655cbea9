/**
 * A database's directory, and the header and checksummed frames that all its files are made of.
 * {@code docs/file-format.md} specifies the bytes.
 */
@NullMarked
package io.dgcc.recovery.file;

import org.jspecify.annotations.NullMarked;
