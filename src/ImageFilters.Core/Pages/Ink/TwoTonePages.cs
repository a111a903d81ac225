using System.Drawing;

namespace ImageFilters;

/// <summary>
/// Finishes a page that came with two colours only, as from a fax or a scanner's text mode, after the steps have changed it.
/// </summary>
internal static class TwoTonePages
{
    /// <summary>In levels: ink whose colours differ by more was given that colour on purpose, and keeps it.</summary>
    private const float MostChroma = 60;

    /// <summary>In millimetres: a barcode's shortest side and longest.</summary>
    private const double SmallestCode = 5, LargestCode = 80;

    /// <summary>A barcode is about half black, and print less than a third.</summary>
    private const double LeastBlack = 0.33, MostBlack = 0.7;

    /// <summary>In pixels: the mean run of black. A halftone's is shorter, and a code with longer ones survives being rotated.</summary>
    private const double ShortestRun = 3, LongestRun = 9;

    /// <summary>Of its box. A square that is turned by 15 degrees fills two thirds.</summary>
    private const double LeastFill = 0.6;

    /// <summary>
    /// The page in pure black and white again, which is stored at one bit a pixel; or as it is, if its source was not two-tone.
    /// </summary>
    public static RasterImage Finish(RasterImage page, PageAnalysis analysis, ParallelOptions? parallel)
    {
        RasterImage source = analysis.Image;
        if (page.Samples == source.Samples || source.BitDepth != 8 || source.HasAlpha || !TwoTone.Is(source))
        {
            return page;
        }

        // The picture matches itself, shifted by a pixel, up to where the second colour begins.
        int channels = source.Channels;
        int second = (source.Samples.AsSpan(channels).CommonPrefixLength(source.Samples) / channels + 1) * channels;
        if (second == source.Samples.Length)
        {
            return page;
        }

        (byte[] first, byte[] other) = (source.Samples[..channels], source.Samples[second..(second + channels)]);
        (byte[] ink, byte[] paper) = first[channels / 2] < other[channels / 2] ? (first, other) : (other, first);
        if (ink.Max() - ink.Min() > MostChroma)
        {
            return page;
        }

        int threshold = (ink[channels / 2] + paper[channels / 2] + 1) / 2;
        byte[] samples = Threshold(page, threshold);
        if (page.Geometry.IsTilted && page.Geometry.IsAffine && page.Geometry.Map != source.Geometry.Map)
        {
            parallel?.CancellationToken.ThrowIfCancellationRequested();
            MoveBarcodes(analysis, Threshold(source, threshold), page, samples);
        }

        RasterImage result = page.WithRetoned(new PixelLayout(page.Width, page.Height, 1, 8), samples);
        return analysis.IsTwoTone ? result : result.WithFacts(result.Facts with { IsBilevel = true });
    }

    /// <summary>By the green, or the only channel.</summary>
    [MethodImpl(HotLoop)]
    private static byte[] Threshold(RasterImage image, int threshold)
    {
        (byte[] given, int channels) = (image.Samples, image.Channels);
        byte[] samples = new byte[image.Width * image.Height];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = given[i * channels + channels / 2] < threshold ? (byte)0 : byte.MaxValue;
        }

        return samples;
    }

    /// <summary>
    /// Rotating one bit a pixel moves edges by up to half a pixel, which a barcode with modules of two or three does not survive.
    /// So a fine code that has room around it is copied to its new position pixel for pixel, and keeps its slant.
    /// </summary>
    private static void MoveBarcodes(PageAnalysis analysis, byte[] given, RasterImage page, byte[] samples)
    {
        (RasterImage source, ReducedPage reduced) = (analysis.Image, analysis.Page);
        Affine map = source.Geometry.Map.Inverse.Then(page.Geometry.Map);
        Map inked = analysis.Paper.Grey.Where(i => reduced.Darkest[i] < analysis.Paper.Grey[i] / 2);
        double cellsAMillimetre = reduced.Millimetre / reduced.GreyPerCell;
        foreach (Component block in inked.Closed(1).Components())
        {
            bool hasSize = block.Breadth >= SmallestCode * cellsAMillimetre && block.Length <= LargestCode * cellsAMillimetre;
            if (!hasSize || block.Area < LeastFill * block.Length * block.Breadth)
            {
                continue;
            }

            var box = new Rectangle((Point)((Size)block.Box.Location * reduced.CellSide), block.Box.Size * reduced.CellSide);
            (double left, double top, double right, double bottom) = map.Bounds(box.X, box.Y, box.Width, box.Height);
            (double x, double y) = map.Apply(box.X + box.Width / 2.0, box.Y + box.Height / 2.0);
            var shift = new Size((int)(x - box.Width / 2.0) - box.X, (int)(y - box.Height / 2.0) - box.Y);

            // The rotated code is wiped out with the white around the copy, so that margin must hold nothing else.
            int margin = (int)Math.Ceiling(Math.Max(right - left - box.Width, bottom - top - box.Height) / 2) + 2;
            Rectangle copied = Rectangle.Inflate(box, margin, margin), clear = Rectangle.Inflate(copied, margin - 2, margin - 2);
            bool fits = new Rectangle(0, 0, source.Width, source.Height).Contains(Rectangle.Inflate(clear, 1, 1))
                && new Rectangle(0, 0, page.Width, page.Height).Contains(new Rectangle(copied.Location + shift, copied.Size));
            if (fits && IsFineCode(given, source.Width, box, block.Area * reduced.CellSide * reduced.CellSide, clear))
            {
                for (int row = copied.Top; row < copied.Bottom; row++)
                {
                    given.AsSpan(row * source.Width + copied.X, copied.Width)
                        .CopyTo(samples.AsSpan((row + shift.Height) * page.Width + copied.X + shift.Width));
                }
            }
        }
    }

    /// <summary>Whether a box holds a fine barcode of the given area, with nothing else out to a larger box.</summary>
    [MethodImpl(HotLoop)]
    private static bool IsFineCode(byte[] samples, int width, Rectangle box, double area, Rectangle clear)
    {
        (int black, int runsAcross, int runsDown) = (0, 0, 0);
        for (int y = clear.Top; y < clear.Bottom; y++)
        {
            for (int x = clear.Left, at = y * width + x; x < clear.Right; x++, at++)
            {
                if (samples[at] != 0)
                {
                    continue;
                }

                if (!box.Contains(x, y))
                {
                    return false;
                }

                (black, runsAcross, runsDown) = (black + 1, runsAcross + (samples[at - 1] & 1), runsDown + (samples[at - width] & 1));
            }
        }

        double run = (double)black / Math.Max(runsAcross, runsDown);
        return black / area is > LeastBlack and < MostBlack && run is > ShortestRun and < LongestRun;
    }
}
