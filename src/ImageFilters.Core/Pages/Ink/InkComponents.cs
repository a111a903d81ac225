using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>A connected component of the pixels that may be ink.</summary>
/// <param name="Start">Its first entry in <see cref="InkComponents.Pixels"/>.</param>
/// <param name="End">Past its last.</param>
/// <param name="Outline">The pixels on its outline.</param>
/// <param name="SteepShare">The share of those that are as steep as the page's main ink.</param>
/// <param name="Slope">Their mean slope, as in <see cref="StrokeEdges"/>.</param>
/// <param name="Depth">How much darker than its ground it is on average, from 0 to 1.</param>
internal readonly record struct InkComponent(int Start, int End, int Outline, double SteepShare, double Slope, double Depth)
{
    /// <summary>About the inverse of its edges' width, however pale it is.</summary>
    public double Crispness => Slope / Depth;
}

/// <summary>
/// Labels and measures the components of <see cref="InkKernel"/>'s result in one flood fill. It works on bytes at the page's full size,
/// where a <see cref="Map"/> would take too much memory.
/// </summary>
internal sealed class InkComponents
{
    [MethodImpl(HotLoop)]
    public InkComponents(InkKernel ink, int width, float strong, CancellationToken cancellation)
    {
        (byte[] depths, byte[] slopes) = (ink.Depths, ink.Slopes);
        var isTaken = new System.Collections.BitArray(depths.Length);
        for (int first = 0, gap; (gap = depths.AsSpan(first).IndexOfAnyExcept((byte)0)) >= 0; first++)
        {
            first += gap;
            if (isTaken[first])
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            (int start, int outline, int steep, long slope, long depth) = (Pixels.Count, 0, 0, 0, 0);
            Pixels.Add(first);
            isTaken[first] = true;
            for (int next = start; next < Pixels.Count; next++)
            {
                (int pixel, int x, bool isOutline) = (Pixels[next], Pixels[next] % width, false);
                for (int row = pixel >= width ? pixel - width : pixel; row <= pixel + width && row < depths.Length; row += width)
                {
                    for (int other = x > 0 ? row - 1 : row; other <= (x < width - 1 ? row + 1 : row); other++)
                    {
                        isOutline |= depths[other] == 0;
                        if (depths[other] != 0 && !isTaken[other])
                        {
                            isTaken[other] = true;
                            Pixels.Add(other);
                        }
                    }
                }

                depth += depths[pixel];
                if (isOutline)
                {
                    (outline, slope) = (outline + 1, slope + slopes[pixel]);
                    steep += slopes[pixel] > strong * InkKernel.SlopeUnit ? 1 : 0;
                }
            }

            (double length, double area) = (Math.Max(1, outline), Pixels.Count - start);
            double meanSlope = slope / InkKernel.SlopeUnit / length;
            All.Add(new InkComponent(start, Pixels.Count, outline, steep / length, meanSlope, depth / area / 255));
        }
    }

    public List<InkComponent> All { get; } = [];

    /// <summary>The indices of the pixels, component by component.</summary>
    public List<int> Pixels { get; } = [];

    public ReadOnlySpan<int> PixelsOf(InkComponent part) => CollectionsMarshal.AsSpan(Pixels)[part.Start..part.End];
}
