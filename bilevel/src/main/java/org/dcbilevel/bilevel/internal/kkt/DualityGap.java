package org.dcbilevel.bilevel.internal.kkt;

import java.util.Map;
import org.dcbilevel.lp.qp.QuadraticForm;

/**
 * The duality gap of a block of the follower, as the sum of four functions of the columns of a {@link KktModel}. On the
 * polyhedron it equals the sum of each slack times its multiplier, so it is zero exactly where the block's pairs hold.
 * With the follower's objective ½ yᵀHy + (d + Cx)ᵀy, its rows Ax + By ≥ b and multipliers v:
 *
 * @param linear dᵀy - bᵀv, by column
 * @param curvature yᵀHy, which is convex
 * @param payments xᵀCᵀy
 * @param shifts vᵀAx
 */
public record DualityGap(
        Map<Integer, Double> linear, QuadraticForm curvature, QuadraticForm payments, QuadraticForm shifts) {}
