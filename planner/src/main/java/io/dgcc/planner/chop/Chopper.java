package io.dgcc.planner.chop;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Usage;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.BindStep;
import io.dgcc.engine.program.Chopping;
import io.dgcc.engine.program.Compilable;
import io.dgcc.engine.program.KeyTemplate;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.PieceTemplate;
import io.dgcc.engine.result.Rows;
import io.dgcc.engine.routine.Flow;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;

/** Cuts one program into pieces, for any place of its commit point. */
public final class Chopper {
  /** A statement with more keys than this, such as a long VALUES list, declares whole tables. */
  private static final int MOST_KEYS = 256;

  private final Node root;
  private final BitSet live;
  private final List<Access> widest;

  /**
   * A piece template as EXPLAIN shows it.
   *
   * @param repeated whether a loop makes a piece of it for each round
   */
  record Piece(
      Facts facts,
      List<Node.KeyUse> uses,
      BitSet inputs,
      BitSet outputs,
      boolean check,
      boolean repeated) {}

  /**
   * Analyses a body, which is a series. Its parameters are at the places from the hidden ones on.
   */
  public Chopper(Step body, List<Parameter> parameters) {
    BitSet known = new BitSet();
    known.set(Frame.HIDDEN_VALUES, Frame.HIDDEN_VALUES + parameters.size());
    root = Knowledge.analyse(body, known);
    live = (BitSet) body.facts().reads.clone();
    for (int i = 0; i < parameters.size(); i++) {
      if (parameters.get(i).out()) {
        live.set(Frame.HIDDEN_VALUES + i);
      }
    }
    BitSet constant = Needs.without(known, body.facts().writes);
    widest =
        bounded(body.facts().accesses.stream().map(a -> Needs.narrowest(a, constant)).toList());
  }

  /** Keys that cover any call, over the parameters that the program never sets. */
  public List<Access> widest() {
    return widest;
  }

  public Chopping chopping() {
    return new Chopping(
        commitPoint(),
        point -> cut(point, new ArrayList<>()),
        root.keys(),
        keysOf(widest),
        new Usage(root.step().facts().reads, root.step().facts().writes, new BitSet()));
  }

  /** The pieces at the first commit point, one row for each key. */
  public Rows explain(IntFunction<String> variableNames) {
    List<Piece> pieces = new ArrayList<>();
    cut(commitPoint(), pieces);
    return new PieceTable(pieces, variableNames).rows();
  }

  private List<Node> statements() {
    return root.parts().get(0);
  }

  /** After the last top-level statement that can SIGNAL. */
  private int commitPoint() {
    int point = statements().size();
    while (point > 0 && !statements().get(point - 1).step().facts().signals) {
      point--;
    }
    return point;
  }

  private Chopping.Cut cut(int commitPoint, List<Piece> pieces) {
    List<Node> statements = statements();
    if (root.split() != null) {
      // The check piece also takes what follows it without keys, but no assignment before it that
      // binding can do.
      int start = 0;
      while (start < commitPoint && !statements.get(start).hasWork()) {
        start++;
      }
      List<BindStep> steps = new ArrayList<>();
      statements.subList(0, start).forEach(node -> steps.add(node.keys()));
      boolean checked = start < commitPoint;
      Cutter cutter = new Cutter(pieces);
      if (checked) {
        steps.add(cutter.piece(statements.subList(start, commitPoint), commitPoint - 1, true));
      }
      steps.addAll(cutter.cut(statements.subList(commitPoint, statements.size()), commitPoint, 1));
      if (pieces.size() > 1 || pieces.stream().anyMatch(Piece::repeated)) {
        return new Chopping.Cut(root.split().apply(steps), false, checked);
      }
    }
    pieces.clear();
    pieces.add(
        new Piece(root.step().facts(), root.uses(), new BitSet(), new BitSet(), true, false));
    return new Chopping.Cut(root.keys(), true, false);
  }

  private final class Cutter {
    private final List<Piece> pieces;
    private int loops;

    Cutter(List<Piece> pieces) {
      this.pieces = pieces;
    }

    /**
     * Cuts a series whose first node is in that top-level statement, and the next {@code stride}
     * on.
     */
    List<BindStep> cut(List<Node> nodes, int statement, int stride) {
      List<BindStep> steps = new ArrayList<>();
      for (int from = 0, to; from < nodes.size(); from = to) {
        Node first = nodes.get(from);
        to = from + 1;
        if (isOnePiece(first)) {
          Node keyed = first;
          while (to < nodes.size() && isOnePiece(nodes.get(to)) && joins(keyed, nodes.get(to))) {
            keyed = keyed.uses().isEmpty() ? nodes.get(to) : keyed;
            to++;
          }
          steps.add(piece(nodes.subList(from, to), statement + stride * (to - 1), false));
        } else {
          steps.add(split(first, statement + stride * from));
        }
      }
      return steps;
    }

    private BindStep split(Node node, int statement) {
      int loop = node.step().shape() instanceof Step.Loop ? 1 : 0;
      loops += loop;
      List<BindStep> cuts = new ArrayList<>();
      node.parts().forEach(part -> cuts.addAll(cut(part, statement, 0)));
      loops -= loop;
      return requireNonNull(node.split()).apply(cuts);
    }

    BindStep piece(List<Node> nodes, int statement, boolean check) {
      Facts facts = new Facts();
      nodes.forEach(node -> facts.add(node.step().facts()));
      // A jump may skip the assignment that would have made a variable known again.
      BitSet computed =
          facts.jumps.isEmpty() ? nodes.get(nodes.size() - 1).knownAfter() : new BitSet();
      BitSet outputs = Needs.without(facts.writes, computed);
      outputs.and(live);
      List<Node.KeyUse> uses = nodes.stream().flatMap(node -> node.uses().stream()).toList();
      pieces.add(new Piece(facts, uses, facts.reads, outputs, check, loops > 0));
      Action[] actions = nodes.stream().map(node -> node.step().asPart()).toArray(Action[]::new);
      BindStep[] keys = nodes.stream().map(Node::keys).toArray(BindStep[]::new);
      return new BindStep.Piece(
          new PieceTemplate(
              Compilable.whole(
                  new Flow.Series(Flow.NO_LABEL, actions),
                  new Usage(facts.reads, facts.writes, outputs)),
              facts.reads.stream().toArray(),
              outputs.stream().toArray(),
              keys.length == 1 ? keys[0] : new BindStep.Series(Flow.NO_LABEL, keys),
              statement));
    }
  }

  private static boolean isOnePiece(Node node) {
    return node.split() == null
        || (node.hasWork() && node.uses().isEmpty() && node.step().facts().jumps.isEmpty());
  }

  /** Splitting buys nothing where one side has no keys, or both seem to have the same. */
  private static boolean joins(Node first, Node second) {
    return first.uses().isEmpty()
        || second.uses().isEmpty()
        || outline(first).equals(outline(second));
  }

  private static Set<List<Object>> outline(Node node) {
    Set<List<Object>> keys = new HashSet<>();
    for (Node.KeyUse use : node.uses()) {
      List<Object> key = new ArrayList<>(List.of(use.bound().resource()));
      for (Access.Part part : use.bound().prefix()) {
        key.add(requireNonNull(Needs.of(part.value())));
        key.add(PieceTable.constantsOf(part.value()));
      }
      keys.add(key);
    }
    return keys;
  }

  static BindStep.Keys keysOf(List<Access> accesses) {
    return new BindStep.Keys(
        bounded(accesses).stream().map(KeyTemplate::new).toArray(KeyTemplate[]::new));
  }

  /** The accesses, with those that have the very same prefix as one; all wide if they are many. */
  private static List<Access> bounded(List<Access> accesses) {
    Map<List<Object>, Access> merged = new LinkedHashMap<>();
    for (Access access : accesses) {
      Access kept = accesses.size() > MOST_KEYS ? access.widened(0) : access;
      merged.merge(List.of(kept.resource(), kept.prefix()), kept, Access::plus);
    }
    return List.copyOf(merged.values());
  }
}
