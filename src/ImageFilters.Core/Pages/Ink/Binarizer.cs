namespace ImageFilters;

/// <summary>
/// Makes an evenly lit page black and white. Of the components that may be ink, it keeps those with steep edges, and the faint ones that are
/// as crisp as those, such as pencil. Show-through and stains are neither.
/// </summary>
internal static class Binarizer
{
    /// <summary>A crisp stroke's slope over its depth is at least this share of the main ink's, which counts up to a limit.</summary>
    private const double CrispShare = 0.9, CrispestInk = 0.32;

    /// <summary>A faint stroke's slope is so many times the noise, along an outline of so many pixels.</summary>
    private const int LeastSignal = 5, ShortestOutline = 20;

    /// <summary>Of a component's outline. A letter that runs into a stain is steep along only a part of it.</summary>
    private const double SteepShare = 0.4;

    public static RasterImage Apply(RasterImage image, StrokeEdges edges, ParallelOptions? parallel)
    {
        var page = new ReducedPage(image, parallel);
        var kernel = new InkKernel(image, page.CellSide, GroundOf(page), edges);
        TileDriver.Run(image.Width, image.Height, kernel, parallel);

        List<int> pixels = [];
        List<InkComponent> components = FindComponents(kernel, image.Width, edges.Strong, pixels, parallel?.CancellationToken ?? default);
        List<InkComponent> strong = components.FindAll(component => component.IsStrong);
        double crisp = strong.Sum(component => component.Crispness * component.Outline) / Math.Max(1, strong.Sum(component => component.Outline));
        crisp = CrispShare * (strong.Count == 0 ? CrispestInk : Math.Min(crisp, CrispestInk));

        byte[] samples = kernel.Depths;
        Array.Fill(samples, byte.MaxValue);
        foreach (InkComponent component in components)
        {
            bool isPencil = component.Crispness > crisp && component.Slope > LeastSignal * edges.Noise && component.Outline > ShortestOutline;
            if (component.IsStrong || component.Depth > 0.45 || isPencil)
            {
                Blacken(samples, pixels, component);
            }
        }

        return image.WithRetoned(new PixelLayout(image.Width, image.Height, 1, 8), samples);
    }

    /// <summary>The page with its strokes closed over. A dark area is no ground, or it would come out hollow.</summary>
    private static Map GroundOf(ReducedPage page)
    {
        Map means = ReducedPage.GreyOf(page.Mean).Closed(Paper.StrokeRadius);
        Map peaks = ReducedPage.GreyOf(page.Brightest).Closed(Paper.StrokeRadius);
        return peaks.With(i => peaks[i] < 128 ? 255 : (peaks[i] + means[i]) / 2).Blurred(1);
    }

    [MethodImpl(HotLoop)]
    private static void Blacken(byte[] samples, List<int> pixels, InkComponent component)
    {
        for (int index = component.Start; index < component.End; index++)
        {
            samples[pixels[index]] = 0;
        }
    }

    /// <summary>The connected pixels of ink, which are listed in <paramref name="pixels"/> component by component.</summary>
    [MethodImpl(HotLoop)]
    private static List<InkComponent> FindComponents(InkKernel ink, int width, float strong, List<int> pixels, CancellationToken cancellation)
    {
        (byte[] depths, byte[] slopes) = (ink.Depths, ink.Slopes);
        var isTaken = new System.Collections.BitArray(depths.Length);
        List<InkComponent> components = [];
        for (int first = 0, gap; (gap = depths.AsSpan(first).IndexOfAnyExcept((byte)0)) >= 0; first++)
        {
            first += gap;
            if (isTaken[first])
            {
                continue;
            }

            cancellation.ThrowIfCancellationRequested();
            (int start, int outline, int steep, long slope, long depth) = (pixels.Count, 0, 0, 0, 0);
            pixels.Add(first);
            isTaken[first] = true;
            for (int next = start; next < pixels.Count; next++)
            {
                (int pixel, int x, bool isOutline) = (pixels[next], pixels[next] % width, false);
                for (int row = pixel >= width ? pixel - width : pixel; row <= pixel + width && row < depths.Length; row += width)
                {
                    for (int other = x > 0 ? row - 1 : row; other <= (x < width - 1 ? row + 1 : row); other++)
                    {
                        isOutline |= depths[other] == 0;
                        if (depths[other] != 0 && !isTaken[other])
                        {
                            isTaken[other] = true;
                            pixels.Add(other);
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

            (double length, double area) = (Math.Max(1, outline), pixels.Count - start);
            bool isStrong = steep / length > SteepShare;
            components.Add(new InkComponent(start, pixels.Count, outline, isStrong, slope / InkKernel.SlopeUnit / length, depth / area / 255));
        }

        return components;
    }

    /// <summary>A run of the list of pixels, with the length of its outline, the mean slope there, and its mean depth.</summary>
    private readonly record struct InkComponent(int Start, int End, int Outline, bool IsStrong, double Slope, double Depth)
    {
        public double Crispness => Slope / Depth;
    }
}
