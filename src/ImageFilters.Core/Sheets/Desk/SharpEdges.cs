using System.Numerics;

namespace ImageFilters.Sheets;

/// <summary>Tells an edge from grain, a weave and the slope of a shadow, in the picture's own colours.</summary>
internal static class SharpEdges
{
    /// <summary>In pixels of the reduced page: how far colours are averaged along an edge, and how far its surroundings reach.</summary>
    private const int Breadth = 5, Around = 10;

    /// <summary>An edge counts from so many times the median change around it, plus the noise; and fully from twice that.</summary>
    private const float LeastRatio = 1.6f, Noise = 1.5f;

    /// <summary>For each pixel along a line, from 0 to 1: whether an edge crosses it there.</summary>
    /// <param name="page">The picture.</param>
    /// <param name="line">In cells, with its origin on the first pixel.</param>
    /// <param name="count">Of the pixels.</param>
    [MethodImpl(HotLoop)]
    public static float[] Across(ReducedPage page, Line line, int count)
    {
        var colours = new Vector3[count + 2 * Around + 2];
        var path = new Line(page.GreyPerCell * line.Origin, line.Direction);
        for (int i = 0; i < colours.Length; i++)
        {
            for (int aside = -Breadth; aside <= Breadth; aside++)
            {
                colours[i] += page.ColourAt(path.At(i - Around - 1) + aside * path.Inward) / (2 * Breadth + 1);
            }
        }

        float[] changes = new float[count + 2 * Around], sharpness = new float[count];
        for (int i = 0; i < changes.Length; i++)
        {
            changes[i] = Vector3.Distance(colours[i + 2], colours[i]);
        }

        Span<float> around = stackalloc float[2 * Around + 1];
        for (int i = 0; i < count; i++)
        {
            changes.AsSpan(i, around.Length).CopyTo(around);
            float peak = Math.Max(around[Around], Math.Max(around[Around - 1], around[Around + 1]));
            around.Sort();
            sharpness[i] = Math.Clamp(peak / (LeastRatio * around[Around] + Noise) - 1, 0, 1);
        }

        return sharpness;
    }
}
