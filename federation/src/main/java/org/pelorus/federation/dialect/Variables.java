package org.pelorus.federation.dialect;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.pelorus.federation.grammar.Cursor;
import org.pelorus.federation.grammar.Term;
import org.pelorus.obda.query.QueryFailure;

/** The variables of one query. Results name them without their signs. */
final class Variables {
    private final Cursor in;
    private final Set<String> times;
    private final Map<String, Term.Sort> sorts = new HashMap<>();

    Variables(Cursor in, Set<String> times) {
        this.in = in;
        this.times = times;
    }

    Expr use(Term variable, int place) throws QueryFailure {
        if (sorts.computeIfAbsent(variable.name(), name -> variable.sort()) != variable.sort()) {
            throw in.fault(place, "the variable " + variable.name() + " has another sign here than before");
        }
        boolean time = variable.sort() == Term.Sort.TEMPORAL || times.contains(variable.name());
        return Expr.of(
                "?" + variable.name(),
                time ? Expr.Type.TIME : variable.sort() == Term.Sort.SPATIAL ? Expr.Type.SPACE : Expr.Type.ANY,
                place);
    }

    void markAsTime(Term variable) {
        times.add(variable.name());
    }
}
