namespace ImageFilters;

/// <summary>
/// Finds a JPEG in pixels that have since been cropped, turned or saved in another format. Of the 64 places that its grid can have,
/// the right one gives blocks whose DCT has the most zeros (Nikoukhah et al. 2019), and there the other coefficients are multiples of its
/// table's steps.
/// </summary>
internal static unsafe class JpegTraces
{
    private const int Size = Dct.Size, WindowsWanted = 400;

    /// <summary>A window holds one block for each place of the grid.</summary>
    private const int Window = 2 * Size - 1, WindowStride = 2 * Lanes.MaxCount;

    /// <summary>By chance a place gets one vote in 64.</summary>
    private const double LeastShareOfVotes = 0.15;

    private const int LeastValues = 12;
    private const double LeastOnSteps = 0.75;

    /// <summary>The lowest frequencies, as 8 v + u, with their steps in the standard table.</summary>
    private static readonly (int Index, int Step)[] Probes = [(1, 11), (8, 12), (9, 12), (2, 10), (16, 14)];

    private static readonly float[] ToLuma = [0.299f, 0.587f, 0.114f], ToBlueChroma = [-0.168736f, -0.331264f, 0.5f];

    /// <summary>Null where there are none, and from about quality 90 on, whose steps are lost in the rounding of the pixels.</summary>
    public static JpegDamage? Find(RasterImage image)
    {
        using var scratch = new Scratch();
        var blocks = new WindowBlocks(image, scratch);
        int spacing = Math.Max(Size, (int)Math.Sqrt((double)image.Layout.Pixels / WindowsWanted) / Size * Size);
        List<(int Left, int Top)> windows = [];
        int[] votes = new int[Dct.Area];
        for (int top = 0; top + Window <= image.Height; top += spacing)
        {
            for (int left = 0; left + Window <= image.Width; left += spacing)
            {
                if (blocks.Read(left, top, ToLuma) && blocks.PlaceWithMostZeros() is { } own)
                {
                    votes[own]++;
                    windows.Add((left, top));
                }
            }
        }

        int place = Array.IndexOf(votes, votes.Max());
        if (votes[place] < Math.Max(LeastValues, LeastShareOfVotes * windows.Count))
        {
            return null;
        }

        int[] lumaSteps = Steps(ToLuma);
        (int Found, int Standard)[] steps =
            [.. lumaSteps.Zip(Probes, (found, probe) => (Found: found, probe.Step)).Where(step => step.Found > 0)];
        if (2 * steps.Length < Probes.Length)
        {
            return null;
        }

        // Chroma that was not halved has steps on the same grid, and none finer than the luma's.
        double scale = (double)steps.Sum(step => step.Found) / steps.Sum(step => step.Standard);
        bool hasQuarterChroma = !image.IsGrey()
            && Steps(ToBlueChroma).Where((step, probe) => lumaSteps[probe] > 0 && step >= lumaSteps[probe]).Count() < 2;
        return new(JpegDamage.QualityFor(scale), hasQuarterChroma) { GridStart = (place % Size, place / Size) };

        int[] Steps(float[] mix)
        {
            List<float>[] values = Array.ConvertAll(Probes, _ => new List<float>());
            foreach ((int left, int top) in windows)
            {
                blocks.Read(left, top, mix);
                for (int probe = 0; probe < Probes.Length; probe++)
                {
                    values[probe].Add(Math.Abs(blocks.Coefficient(place, Probes[probe].Index)));
                }
            }

            return Array.ConvertAll(values, own => LargestStep(own.FindAll(value => value > 1.5f)));
        }
    }

    /// <summary>The largest step of which most of the values are multiples, or 0.</summary>
    [MethodImpl(HotLoop)]
    private static int LargestStep(List<float> values)
    {
        for (int step = byte.MaxValue; step >= 3 && values.Count >= LeastValues; step--)
        {
            (int near, float slack) = (0, Math.Min(1, step / 4f));
            foreach (float value in values)
            {
                near += Math.Abs(value - step * MathF.Round(value / step)) <= slack ? 1 : 0;
            }

            if (near >= LeastOnSteps * values.Count)
            {
                return step;
            }
        }

        return 0;
    }

    /// <summary>The DCTs of all the blocks in one window. Those that start in one row lie side by side in the lanes.</summary>
    private sealed class WindowBlocks(RasterImage image, Scratch scratch)
    {
        private const int Step = Lanes.MaxCount;

        private readonly float* levels = scratch.Take<float>(Window * WindowStride), rows = scratch.Take<float>(Window * Size * Step);
        private readonly float* coefficients = scratch.Take<float>(Size * Dct.Area * Step);

        public float Coefficient(int place, int index) => coefficients[(place / Size * Dct.Area + index) * Step + place % Size];

        /// <summary>False if much of the window is black or white, where the decoder cut its values off.</summary>
        [MethodImpl(HotLoop)]
        public bool Read(int left, int top, float[] mix)
        {
            PixelLayout layout = image.Layout;
            (byte[] samples, int clipped) = (image.Samples, 0);
            (int pixelStep, int colourStep) = (layout.PixelBytes, layout.Colours / 3 * layout.SampleBytes);
            for (int y = 0; y < Window; y++)
            {
                // Of 16 bits, the high byte is what a JPEG had.
                for (int x = 0, at = layout.OffsetOf(left, top + y) + layout.SampleBytes - 1; x < Window; x++, at += pixelStep)
                {
                    (int red, int green, int blue) = (samples[at], samples[at + colourStep], samples[at + 2 * colourStep]);
                    levels[y * WindowStride + x] = mix[0] * red + mix[1] * green + mix[2] * blue;
                    clipped += Math.Min(red, Math.Min(green, blue)) == 0 || Math.Max(red, Math.Max(green, blue)) == byte.MaxValue ? 1 : 0;
                }
            }

            for (int lane = 0; lane < Size; lane += PortableLanes.Count)
            {
                for (int y = 0; y < Window; y++)
                {
                    Dct.Forward<PortableLanes>(levels + y * WindowStride + lane, 1, rows + y * Size * Step + lane, Step);
                }

                for (int line = 0; line < Dct.Area; line++)
                {
                    int target = (line / Size * Dct.Area + line % Size) * Step + lane;
                    Dct.Forward<PortableLanes>(rows + line * Step + lane, Size * Step, coefficients + target, Size * Step);
                }
            }

            return clipped < Size;
        }

        /// <summary>As 8 y + x. Null if two places tie, as all do where it is flat.</summary>
        [MethodImpl(HotLoop)]
        public int? PlaceWithMostZeros()
        {
            float* zeros = stackalloc float[Step];
            (int? best, float most) = (null, 0);
            for (int y = 0; y < Size; y++)
            {
                for (int lane = 0; lane < Size; lane += PortableLanes.Count)
                {
                    PortableLanes count = 0f;
                    for (int index = 1; index < Dct.Area; index++)
                    {
                        count += (PortableLanes.Abs(PortableLanes.Load(coefficients + (y * Dct.Area + index) * Step + lane)) < 0.75f) & 1f;
                    }

                    count.Store(zeros + lane);
                }

                for (int x = 0; x < Size; x++)
                {
                    (best, most) = zeros[x] > most ? (y * Size + x, zeros[x]) : (zeros[x] == most ? null : best, most);
                }
            }

            return best;
        }
    }
}
