namespace ImageFilters;

/// <summary>
/// Where a figure begins: a step in level that is both sharp and lasting. A shadow's edge lasts and is not sharp.
/// Closing strokes over on a slope leaves stairs, which are sharp and do not outlast the slope.
/// </summary>
internal static class FigureEdges
{
    /// <summary>Differences of log level: the least step on smooth paper, and a change that is too steep for a shadow.</summary>
    private const float LeastStep = 0.025f, SteepestShadow = 0.4f;

    /// <summary>On rough paper a step is so many times the median one, up to so many least steps. One of that size need not last.</summary>
    private const float Significance = 4;

    /// <summary>In levels. It keeps the noise of dark cells from making large ratios.</summary>
    private const float Offset = 20;

    /// <summary>1 on the cells with an edge in any colour or in the hue, which shows a tint where the level is too uneven.</summary>
    public static Map Find(Map[] colours)
    {
        var edges = new Map(colours[0].Width, colours[0].Height);
        Map[] logs = [.. colours.Select(colour => colour.With(i => MathF.Log(colour[i] + Offset)))];
        foreach (Map log in logs)
        {
            Mark(log, edges, slopeWeight: 1);
        }

        if (logs is [Map red, _, Map blue])
        {
            // A JPEG stores colour less sharply.
            Mark(red.With(i => red[i] - blue[i]), edges, slopeWeight: 0.5f);
        }

        return edges;
    }

    [MethodImpl(HotLoop)]
    private static void Mark(Map log, Map edges, float slopeWeight)
    {
        Map soft = log.Blurred(2);
        float StepAt(int cell) => Math.Abs(LastingStep(soft, cell % log.Width, cell / log.Width, cell % 2, 1 - cell % 2));
        float roughness = Map.Quantile(log.SampleIndices(500), StepAt, 0.5);
        float least = Math.Clamp(Significance * roughness, LeastStep, Significance * LeastStep);
        for (int y = 0; y < log.Height; y++)
        {
            Span<float> above = log.Row(Math.Max(y - 1, 0)), row = log.Row(y), below = log.Row(Math.Min(y + 1, log.Height - 1));
            for (int x = 0; x < row.Length; x++)
            {
                float across = row[Math.Min(x + 1, row.Length - 1)] - row[Math.Max(x - 1, 0)];
                if ((Math.Abs(across) > least && IsEdge(x, y, 1, 0)) || (Math.Abs(below[x] - above[x]) > least && IsEdge(x, y, 0, 1)))
                {
                    edges.Row(y)[x] = 1;
                }
            }
        }

        bool IsEdge(int x, int y, int right, int down)
        {
            (float before, float after) = (log[x - right, y - down], log[x + right, y + down]);
            (float change, float sign) = (Math.Abs(after - before), Math.Sign(after - before));
            float slopeBefore = Math.Max(0, sign * (before - log[x - 3 * right, y - 3 * down]));
            float slopeAfter = Math.Max(0, sign * (log[x + 3 * right, y + 3 * down] - after));
            bool isSharp = change - slopeWeight * (slopeBefore + slopeAfter) > least;
            return change > SteepestShadow
                || (isSharp && (change > Significance * least || sign * LastingStep(soft, x, y, right, down) > least));
        }
    }

    /// <summary>The change over six cells, less the mean of the changes over the six before and the six after.</summary>
    [MethodImpl(AggressiveInlining)]
    private static float LastingStep(Map soft, int x, int y, int right, int down) =>
        1.5f * (soft[x + 3 * right, y + 3 * down] - soft[x - 3 * right, y - 3 * down])
        - 0.5f * (soft[x + 9 * right, y + 9 * down] - soft[x - 9 * right, y - 9 * down]);
}
