using System.Drawing;

namespace ImageFilters;

/// <summary>
/// Follows a shadow's edge under a figure. A smooth continuation of the light spreads the shadow there, which would bleach the lit part.
/// Light changes least along a shadow's edge, so each cell takes it from the chords through it whose two ends on the paper agree best.
/// </summary>
internal sealed class ShadowEdges
{
    /// <summary>
    /// As shares of the light. Paper differs from paper by up to the first anyway, and by the second only through a shadow.
    /// </summary>
    private const float Even = 0.02f, Uneven = 0.05f;

    /// <summary>A chord is walked in steps to the border of a square of this radius, which gives 32 directions.</summary>
    private const int Stride = 8;

    private readonly Map paper;

    /// <summary>The cells without paper, in order.</summary>
    private readonly int[] hidden;

    /// <summary>How many steps lead from each cell to the paper. It is negative where they leave the map first.</summary>
    private readonly int[] before, after;

    private ShadowEdges(Map paper)
    {
        (this.paper, hidden) = (paper, [.. paper.Inverted().Indices()]);
        (before, after) = (new int[paper.Count], new int[paper.Count]);
    }

    /// <param name="lights">For each colour, inpainted smoothly where there is no paper.</param>
    /// <param name="paper">1 where they are known.</param>
    public static Map[] Follow(Map[] lights, Map paper)
    {
        var edges = new ShadowEdges(paper);
        Chords[] colours = Array.ConvertAll(lights, light => new Chords(light.Blurred(2), paper.MaskOf([]), paper.MaskOf([])));
        for (int along = -Stride; along < Stride; along++)
        {
            edges.Walk(new Size(along, Stride), colours);
            edges.Walk(new Size(Stride, -along), colours);
        }

        return [.. lights.Zip(colours, edges.Corrected)];
    }

    private Map Corrected(Map light, Chords chords)
    {
        Map change = light.With(i => chords.Weights.Has(i) ? chords.Sums[i] / chords.Weights[i] - light[i] : 0).Blurred(1);
        float ShareAt(int cell) => paper.Has(cell) ? 0 : (float)Ramp.Of(Math.Abs(change[cell]) / (light[cell] + 1), Even, Uneven);
        return light.With(i => light[i] + ShareAt(i) * change[i]);
    }

    private void Walk(Size step, Chords[] colours)
    {
        CountSteps(-1 * step, before);
        CountSteps(step, after);
        Array.ForEach(colours, chords => Add(step, chords));
    }

    /// <summary>A chord gives the line between its ends, with the weight 1 / (its length * (their difference + Even)^3).</summary>
    [MethodImpl(HotLoop)]
    private void Add(Size step, Chords chords)
    {
        (Map light, Map sums, Map weights) = chords;
        (int offset, float stepLength) = (step.Height * paper.Width + step.Width, float.Hypot(step.Width, step.Height));
        foreach (int cell in hidden)
        {
            if (before[cell] > 0 && after[cell] > 0)
            {
                (float first, float last) = (light[cell - before[cell] * offset], light[cell + after[cell] * offset]);
                int steps = before[cell] + after[cell];
                float difference = Math.Abs(first - last) / (Math.Max(first, last) + 1) + Even;
                float weight = 1 / (steps * stepLength * difference * difference * difference);
                sums.Values[cell] += weight * float.Lerp(first, last, (float)before[cell] / steps);
                weights.Values[cell] += weight;
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void CountSteps(Size step, int[] counts)
    {
        int offset = step.Height * paper.Width + step.Width;
        for (int turn = 0; turn < hidden.Length; turn++)
        {
            int cell = hidden[offset > 0 ? hidden.Length - 1 - turn : turn];
            (int y, int x) = Math.DivRem(cell, paper.Width);
            bool leaves = (uint)(x + step.Width) >= paper.Width || (uint)(y + step.Height) >= paper.Height;
            counts[cell] = leaves ? int.MinValue : counts[cell + offset] + 1;
        }
    }

    /// <summary>One colour's light at the chords' ends, and what the chords have given each cell.</summary>
    private sealed record Chords(Map Light, Map Sums, Map Weights);
}
