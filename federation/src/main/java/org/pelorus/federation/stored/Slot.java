package org.pelorus.federation.stored;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pelorus.federation.statement.StoredTerms;
import org.pelorus.obda.function.Operand;
import org.pelorus.obda.value.Terms;

/** Where the SQL has a variable's value. Asking for a part may add what gives it to the branch. */
interface Slot {
    /** Null for a valid time, which is no stored term. */
    @Nullable
    String id();

    String form();

    /** In WGS 84, and null in SQL for any other value. */
    String geometry(Branch branch);

    /** Likewise, of a period or an instant. */
    Operand period(Branch branch);

    /** Likewise, of an instant alone. */
    String instant(Branch branch);

    /** A column with a term's id, and the alias under which that term is read. */
    record Stored(String id, String alias) implements Slot {
        @Override
        public String form() {
            return StoredTerms.formOf(id);
        }

        private String column(String name, Branch branch) {
            branch.read(alias, () -> "pelorus.rdf_term AS " + alias);
            branch.require(alias + ".id = " + id);
            return alias + "." + name;
        }

        @Override
        public String geometry(Branch branch) {
            return column("geom", branch);
        }

        @Override
        public Operand period(Branch branch) {
            return Operand.covered(column("period", branch), alias + ".period");
        }

        @Override
        public String instant(Branch branch) {
            return "CASE WHEN %s <> '%s' THEN lower(%s.period) END"
                    .formatted(column("kind", branch), Terms.PERIOD, alias);
        }
    }

    /** One of a triple's periods, and the indexed column that has them all. */
    record ValidTime(String range, List<String> covers) implements Slot {
        @Override
        public @Nullable String id() {
            return null;
        }

        @Override
        public String form() {
            return "'%s ' || period_text(%s)".formatted(Terms.PERIOD, range);
        }

        @Override
        public String geometry(Branch branch) {
            return "NULL::geometry";
        }

        @Override
        public Operand period(Branch branch) {
            return Operand.covered(range, covers);
        }

        @Override
        public String instant(Branch branch) {
            return "NULL::timestamptz";
        }
    }
}
