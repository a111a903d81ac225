namespace ImageFilters;

/// <summary>
/// In a picture with no calm area, such as an icon or small print on white, even the quietest blocks are texture, and their spectrum can be that of noise.
/// The network knows the two apart, so it is asked how much it would take out of those blocks.
/// </summary>
internal static class TextureCheck
{
    /// <summary>The blocks that it is asked about are set side by side as one picture, so many across and down.</summary>
    private const int Across = 12, Down = 2, BlocksAsked = Across * Down;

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
    public static double NoiseShare(RasterImage image, double sigma, SampledBlock[] quietestFirst, ParallelOptions? parallel)
    {
        int count = quietestFirst.Length;
        bool hasFloor = count >= FewestForAFloor && quietestFirst[count / 4].TotalEnergy(1) <= WidestFloor * quietestFirst[count / 50].TotalEnergy(1);
        if (sigma <= HarmlessSigma || hasFloor)
        {
            return 1;
        }

        // They are spread over the quietest tenth, which is what the spectrum was measured on.
        int quiet = Math.Max(count / 10, Math.Min(count, BlocksAsked));
        SampledBlock[] asked = [.. Enumerable.Range(0, BlocksAsked).Select(index => quietestFirst[index * quiet / BlocksAsked])];

        // A small picture is shown as it is. Its blocks would be the same few pixels over and over, which look like noise.
        bool isSmall = image.Layout.Pixels <= BlocksAsked * Side * Side;
        RasterImage shown = HiddenColour.Fill(isSmall ? image : Mosaic(image, asked), parallel);
        (int, int)[] corners = [.. asked.Select((block, index) => isSmall ? (block.Left, block.Top) : PlaceInMosaic(index, Context, Context))];
        double unaided = Removed(shown, corners, null, parallel), sureness = Math.Clamp((unaided / sigma - RemovedOfTexture) / (RemovedOfNoise - RemovedOfTexture), 0, 1);

        // Told that there is no more noise than that, the network leaves nearly all texture alone.
        return sureness == 1 ? 1 : double.Lerp(Math.Min(unaided, Removed(shown, corners, unaided, parallel)) / sigma, 1, sureness);
    }

    private static (int X, int Y) PlaceInMosaic(int block, int x, int y) => (block % Across * Side + x, block / Across * Side + y);

    /// <summary>Each block with its context, which is mirrored beyond the picture.</summary>
    [MethodImpl(HotLoop)]
    private static RasterImage Mosaic(RasterImage image, SampledBlock[] blocks)
    {
        PixelLayout layout = image.Layout with { Width = Across * Side, Height = Down * Side };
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

        return new RasterImage(layout, samples);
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

        return Math.Sqrt(squares / (BlocksAsked * correction.Colours * Dct.Area));
    }
}
