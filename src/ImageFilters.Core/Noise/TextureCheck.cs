namespace ImageFilters;

/// <summary>
/// In a picture with no calm area, such as an icon or small print on white, even the quietest blocks are texture, and their spectrum can be that of noise.
/// The network knows the two apart, so it is asked how much it would take out of those blocks.
/// </summary>
internal static class TextureCheck
{
    /// <summary>The blocks that it is asked about are set side by side as one picture, with up to so many in a row.</summary>
    private const int BlocksAsked = 24, Across = 12;

    /// <summary>It is first asked about one block in so many.</summary>
    private const int FirstShare = 4;

    /// <summary>The pixels that the network sees on each side of a block.</summary>
    private const int Context = 12, Side = Dct.Size + 2 * Context;

    /// <summary>Noise is a floor on which many blocks lie. There is none if the quietest quarter spans more than this factor in energy.</summary>
    private const double WidestFloor = 1.9;

    /// <summary>Fewer blocks overlap so much that they are alike whatever they show.</summary>
    private const int FewestForAFloor = 1000;

    /// <summary>Up to this, in levels, a wrong measure does no harm.</summary>
    private const double HarmlessSigma = 2;

    /// <summary>Of texture the network removes up to the first share. Of real noise it removes at least the second, even where it leaves much of a coarse grain.</summary>
    private const double RemovedOfTexture = 0.21, RemovedOfNoise = 0.29;

    /// <summary>The share of a measured sigma that is noise.</summary>
    public static double NoiseShare(RasterImage image, double sigma, BlockSample sample, int[] quietestFirst, ParallelOptions? parallel)
    {
        int count = quietestFirst.Length;
        bool hasFloor = count >= FewestForAFloor && sample.Energies.OfHalf(quietestFirst[count / 4], 1) <= WidestFloor * sample.Energies.OfHalf(quietestFirst[count / 50], 1);
        if (sigma <= HarmlessSigma || hasFloor)
        {
            return 1;
        }

        // They are spread over the quietest tenth, which is what the spectrum was measured on.
        int quiet = Math.Max(count / 10, Math.Min(count, BlocksAsked));
        (int, int)[] corners = [.. Enumerable.Range(0, BlocksAsked).Select(index => sample.CornerOf(quietestFirst[index * quiet / BlocksAsked]))];

        // A small picture is shown as it is. Its blocks would be the same few pixels over and over, which look like noise.
        RasterImage shown = image;
        if (image.Layout.Pixels > BlocksAsked * Side * Side)
        {
            // Of plain noise, so much is removed from a few blocks that the others could not change the answer.
            (shown, (int, int)[] few) = Mosaic(image, [.. corners.Where((_, index) => index % FirstShare == FirstShare / 2)]);
            if (Removed(HiddenColour.Fill(shown, parallel), few, null, parallel) / Math.Sqrt(FirstShare) >= RemovedOfNoise * sigma)
            {
                return 1;
            }

            (shown, corners) = Mosaic(image, corners);
        }

        shown = HiddenColour.Fill(shown, parallel);
        double unaided = Removed(shown, corners, null, parallel), sureness = Ramp.Of(unaided / sigma, RemovedOfTexture, RemovedOfNoise);

        // Told that there is no more noise than that, the network leaves nearly all texture alone.
        return sureness == 1 ? 1 : double.Lerp(Math.Min(unaided, Removed(shown, corners, unaided, parallel)) / sigma, 1, sureness);
    }

    private static (int X, int Y) PlaceInMosaic(int block, int x, int y) => (block % Across * Side + x, block / Across * Side + y);

    /// <summary>Each block with its context, which is mirrored beyond the picture, and where the blocks have come to lie.</summary>
    [MethodImpl(HotLoop)]
    private static (RasterImage, (int, int)[]) Mosaic(RasterImage image, (int Left, int Top)[] blocks)
    {
        PixelLayout layout = image.Layout with { Width = Math.Min(Across, blocks.Length) * Side, Height = TileShape.Parts(blocks.Length, Across) * Side };
        byte[] samples = layout.Allocate();
        for (int index = 0; index < blocks.Length; index++)
        {
            (int left, int top) = (blocks[index].Left - Context, blocks[index].Top - Context);
            int run = left >= 0 && left + Side <= image.Width ? Side : 1;
            for (int y = 0; y < Side; y++)
            {
                for (int x = 0; x < Side; x += run)
                {
                    int source = image.Layout.OffsetOf(Tile.Mirrored(left + x, 0, image.Width), Tile.Mirrored(top + y, 0, image.Height));
                    (int toX, int toY) = PlaceInMosaic(index, x, y);
                    Array.Copy(image.Samples, source, samples, layout.OffsetOf(toX, toY), run * layout.PixelBytes);
                }
            }
        }

        return (new RasterImage(layout, samples), [.. blocks.Select((_, index) => PlaceInMosaic(index, Context, Context))]);
    }

    /// <summary>The root mean square of the network's correction of the blocks.</summary>
    private static double Removed(RasterImage image, (int, int)[] corners, double? measured, ParallelOptions? parallel)
    {
        using Correction correction = RestorationKernel.Correct(image, RepairEffort.Balanced, new RestorationHints { MeasuredSigma = measured }, parallel);
        double squares = 0;
        foreach ((int left, int top) in corners)
        {
            for (int line = 0; line < correction.Colours * Dct.Size; line++)
            {
                squares += correction.Squares(line / Dct.Size, left, top + line % Dct.Size, Dct.Size);
            }
        }

        return Math.Sqrt(squares / (corners.Length * correction.Colours * Dct.Area));
    }
}
