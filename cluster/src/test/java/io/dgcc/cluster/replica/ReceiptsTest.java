package io.dgcc.cluster.replica;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.session.Folder;
import io.dgcc.storage.value.ValueReader;
import io.dgcc.storage.value.ValueWriter;
import java.util.UUID;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** What the table of receipts keeps, and for how long. */
class ReceiptsTest {
  private static final UUID ID = new UUID(0, 1);

  private Receipts table = new Receipts();

  /** Each change is followed by a checkpoint and a restart. */
  private void apply(Consumer<ValueWriter> items) {
    ValueWriter out = new ValueWriter(16);
    items.accept(out);
    table.apply(new ValueReader(out.bytes(), 0), out.length());
    out.clear();
    table.save(out);
    table = new Receipts();
    table.load(new ValueReader(out.bytes(), 0));
  }

  private void open(String user, long generation, boolean mustExist) {
    apply(out -> Receipts.writeOpen(out, new Folder.Claim(user, ID, generation, 100, mustExist)));
  }

  private void add(long handle, long acknowledged, long last) {
    apply(out -> Receipts.writeAdd(out, handle, acknowledged, new Folder.Sheet(last, new byte[3])));
  }

  private void tick(long millis) {
    apply(out -> Receipts.writeTick(out, millis));
  }

  private String folderOf(String user, UUID id) {
    Receipts.Found found = table.find(new Receipts.Key(user, id));
    return found == null
        ? "none"
        : found.generation() + " " + found.sheets().stream().map(Folder.Sheet::last).toList();
  }

  @Test
  void acknowledgementsTrimAFolderThatOnlyItsUserReaches() {
    open("ANN", 3, false);
    add(1, 1, 5);
    add(1, 4, 9);
    open("BOB", 7, true);
    assertEquals("none", folderOf("BOB", ID));
    open("BOB", 7, false);
    open("ANN", 2, false);
    assertEquals("7 []", folderOf("BOB", ID));
    assertEquals("3 [5, 9]", folderOf("ANN", ID));
    add(1, 5, 12);
    assertEquals("3 [9, 12]", folderOf("ANN", ID));
    apply(out -> Receipts.writeLeave(out, 1, true));
    assertEquals("none", folderOf("ANN", ID));
  }

  @Test
  void aFolderExpiresOnlyOnceItIsLeftAndIsThenNotMadeAfresh() {
    open("ANN", 0, false);
    add(1, 1, 2);
    tick(1_000);
    table.leaveAll();
    tick(100);
    assertEquals("0 [2]", folderOf("ANN", ID));
    tick(1);
    open("ANN", 1, true);
    assertEquals("none", folderOf("ANN", ID));
  }

  @Test
  void aUserWhoLeavesTooManyLosesOnlyTheirOwnOldest() {
    open("ANN", 0, false);
    apply(
        out -> {
          for (int i = 0; i <= Receipts.MOST_LEFT_FOLDERS; i++) {
            Receipts.writeOpen(out, new Folder.Claim("BOB", new UUID(0, i), 0, 100, false));
          }
        });
    table.leaveAll();
    tick(1);
    assertEquals("none", folderOf("BOB", new UUID(0, 0)));
    assertEquals("0 []", folderOf("BOB", ID));
    assertEquals("0 []", folderOf("ANN", ID));
  }
}
