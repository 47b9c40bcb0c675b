/** What defines the virtual graph: the ontology and the mappings, ours, those of layers and users' own. */
@NullMarked
package org.pelorus.obda.mapping;

import org.jspecify.annotations.NullMarked;
