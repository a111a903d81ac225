using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>
/// Moves a side that was found among the cells onto the edge in the picture, to a fraction of a pixel. Profiles are taken across the
/// side, and of all the lines nearby the one wins that lies on a sharp change in most of them.
/// </summary>
internal static class EdgeFitting
{
    private const int Profiles = 40;

    /// <summary>The share of a side at each end that is left out, since corners are often rounded or bent.</summary>
    private const float CornerShare = 0.04f;

    /// <summary>In pixels of the reduced page, between the samples of a profile.</summary>
    private const float Spacing = 0.5f;

    /// <summary>A change of so many levels counts half. Stronger ones count little more, or print would outvote a faint edge.</summary>
    private const float HalfContrast = 8;

    /// <summary>How much more the outermost line counts than the innermost: of two edges, the inner one may be printed.</summary>
    private const float OutwardBias = 0.2f;

    /// <summary>What a change to a darker inside counts: it may be where the sheet's shadow begins.</summary>
    private const float DarkerInside = 0.75f;

    /// <summary>The fitted side, and the share of its length that shows an edge.</summary>
    /// <param name="page">The picture.</param>
    /// <param name="quad">In cells.</param>
    /// <param name="index">Of the side.</param>
    /// <param name="reach">How many cells it may move, out or in.</param>
    [MethodImpl(HotLoop)]
    public static (Line Side, float Support) Fit(ReducedPage page, Quad quad, int index, float reach)
    {
        (Line side, float length, int scale) = (quad.Sides[index], quad.LengthOf(index), page.GreyPerCell);
        (Vector2 first, Vector2 last) = (side.At(CornerShare * length), side.At((1 - CornerShare) * length));
        int count = (int)(2 * reach * scale / Spacing) + 1;
        float[][] profiles = new float[Profiles][];
        for (int i = 0; i < Profiles; i++)
        {
            Vector2 start = Vector2.Lerp(first, last, i / (Profiles - 1f)) - reach * side.Inward;
            profiles[i] = EdgeStrengths(page.Grey, new Line(scale * start, side.Inward), count);
        }

        (int bestFrom, int bestTo, float best) = (0, 0, 0);
        for (int from = 0; from < count; from++)
        {
            for (int to = 0; to < count; to++)
            {
                float sum = 0, slope = (to - from) / (Profiles - 1f);
                for (int i = 0; i < Profiles; i++)
                {
                    sum += profiles[i][(int)(from + slope * i + 0.5f)];
                }

                sum *= 1 - OutwardBias * (from + to) / (2 * count);
                (bestFrom, bestTo, best) = sum > best ? (from, to, sum) : (bestFrom, bestTo, best);
            }
        }

        // The best profiles' own peaks give the line between the samples.
        List<Vector2> peaks = [];
        for (int i = 0; i < Profiles; i++)
        {
            float share = i / (Profiles - 1f);
            if (PeakNear(profiles[i], (int)(float.Lerp(bestFrom, bestTo, share) + 0.5f)) is { } peak)
            {
                peaks.Add(Vector2.Lerp(first, last, share) + (peak * Spacing / scale - reach) * side.Inward);
            }
        }

        return (peaks.Count < Profiles / 3 ? side : Line.Fit(peaks).Along(side), (float)peaks.Count / Profiles);
    }

    /// <summary>Whether the picture changes clearly across a line, and the same way nearly all along it, as a pattern does not.</summary>
    /// <param name="page">The picture.</param>
    /// <param name="line">In cells.</param>
    /// <param name="from">The start of the stretch that is judged.</param>
    /// <param name="to">Its end.</param>
    public static bool IsClearEdge(ReducedPage page, Line line, Vector2 from, Vector2 to)
    {
        const float Beside = 1.5f, LeastChange = 0.12f, LeastShare = 0.8f;
        int SignAt(int profile)
        {
            Vector2 point = page.GreyPerCell * line.At(line.PositionOf(Vector2.Lerp(from, to, (profile + 0.5f) / Profiles)));
            (float inside, float outside) =
                (page.Grey.Interpolate(point + Beside * line.Inward), page.Grey.Interpolate(point - Beside * line.Inward));
            return Math.Abs(inside - outside) > LeastChange * Math.Max(inside, outside) ? Math.Sign(inside - outside) : 0;
        }

        return Math.Abs(Enumerable.Range(0, Profiles).Average(SignAt)) >= LeastShare;
    }

    /// <summary>From 0 to 1 along a line: the change over two pixels, less the slope around it, which is a shadow's.</summary>
    [MethodImpl(HotLoop)]
    private static float[] EdgeStrengths(Map grey, Line across, int count)
    {
        const int Near = 2, Far = 6, Breadth = 3;
        float[] levels = new float[count + 2 * Far], strengths = new float[count];
        for (int i = 0; i < levels.Length; i++)
        {
            for (int aside = -Breadth; aside <= Breadth; aside++)
            {
                levels[i] += grey.Interpolate(across.At((i - Far) * Spacing) + aside * across.Inward) / (2 * Breadth + 1);
            }
        }

        for (int i = Far; i < count + Far; i++)
        {
            float change = levels[i + Near] - levels[i - Near], sign = Math.Sign(change);
            float slope = Math.Min(sign * (levels[i - Near] - levels[i - Far]), sign * (levels[i + Far] - levels[i + Near]));
            float sharp = Math.Max(0, sign * change - Math.Max(0, slope));
            strengths[i - Far] = (sign > 0 ? 1 : DarkerInside) * sharp / (sharp + HalfContrast);
        }

        return strengths;
    }

    /// <summary>The position of the strongest sample near one, by a parabola through its neighbours; null if it is mere noise.</summary>
    private static float? PeakNear(float[] strengths, int start)
    {
        const int Reach = 3;
        const float LeastStrength = 0.2f;
        int peak = start;
        for (int i = Math.Max(0, start - Reach); i <= Math.Min(strengths.Length - 1, start + Reach); i++)
        {
            peak = strengths[i] > strengths[peak] ? i : peak;
        }

        (float before, float after) = (strengths[Math.Max(0, peak - 1)], strengths[Math.Min(strengths.Length - 1, peak + 1)]);
        float bend = 2 * strengths[peak] - before - after;
        return strengths[peak] < LeastStrength ? null : peak + (bend > 0 ? Math.Clamp((after - before) / (2 * bend), -0.5f, 0.5f) : 0);
    }
}
