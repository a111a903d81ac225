namespace ImageFilters;

/// <summary>
/// In a picture with no calm area, such as an icon or small print on white, even the quietest blocks are texture, and their spectrum can be that of noise.
/// The network knows the two apart, so it is asked how much it would take out of those blocks.
/// </summary>
internal static unsafe class TextureCheck
{
    private const int BlocksAsked = 24;

    /// <summary>The pixels that the network sees on each side of a block.</summary>
    private const int Context = 16;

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
        double unaided = RemovedAbout(null), sureness = Math.Clamp((unaided / sigma - RemovedOfTexture) / (RemovedOfNoise - RemovedOfTexture), 0, 1);

        // Told that there is no more noise than that, the network leaves nearly all texture alone.
        return sureness == 1 ? 1 : double.Lerp(Math.Min(unaided, RemovedAbout(unaided)) / sigma, 1, sureness);

        double RemovedAbout(double? measured)
        {
            double[] removed = new double[Math.Min(quiet, BlocksAsked)];
            var hints = new RestorationHints { MeasuredSigma = measured };
            TileDriver.ForEach(removed.Length, parallel, (index, _) => removed[index] = Removed(image, quietestFirst[index * quiet / removed.Length], hints));
            return Math.Sqrt(removed.Average());
        }
    }

    /// <summary>The mean square of the network's correction of a block.</summary>
    private static double Removed(RasterImage image, SampledBlock block, RestorationHints hints)
    {
        var oneThread = new ParallelOptions { MaxDegreeOfParallelism = 1 };
        Area around = new Area(block.Left, block.Top, block.Left + Dct.Size, block.Top + Dct.Size).Grown(Context).Within(new(0, 0, image.Width, image.Height));
        RasterImage part = HiddenColour.Fill(image.Crop(around.Left, around.Top, around.Width, around.Height), oneThread);
        using Correction correction = RestorationKernel.Correct(part, RepairEffort.Balanced, hints, oneThread);
        double squares = 0;
        for (int line = 0; line < correction.Colours * Dct.Size; line++)
        {
            short* row = correction.Row(line / Dct.Size, block.Top - around.Top + line % Dct.Size) + block.Left - around.Left;
            for (int x = 0; x < Dct.Size; x++)
            {
                squares += Math.Pow(row[x] / Correction.StepsInALevel, 2);
            }
        }

        return squares / (correction.Colours * Dct.Area);
    }
}
