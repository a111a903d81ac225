namespace ImageFilters;

/// <summary>
/// How much detail a scene has in each direction. The lines of a brick wall or a fence put most of it into one, as a straight shake does;
/// but they do so alike at every scale. With that allowed for, a kernel gets no credit for them.
/// </summary>
internal sealed unsafe class SceneDirections
{
    private const int Sectors = 36, Rounds = 5;

    /// <summary>In cycles a pixel: the frequencies that are fitted to. Higher ones hold mostly noise.</summary>
    private const float LowestFrequency = 0.015f, HighestFrequency = 0.25f;

    /// <summary>No more than about so many of them are used.</summary>
    private const int MostSamples = 12000;

    /// <summary>The sector of each frequency, and those that are fitted to.</summary>
    private readonly byte[] sectors;
    private readonly int[] samples;

    [MethodImpl(HotLoop)]
    public SceneDirections(Fourier fourier, Plane response)
    {
        sectors = new byte[response.Length];
        List<int> inBand = [];
        for (int u = 0; u < fourier.Width; u++)
        {
            float across = (float)(u > fourier.Width / 2 ? u - fourier.Width : u) / fourier.Width;
            for (int v = 0, at = u * response.Width; v <= fourier.Height / 2; v++, at++)
            {
                float down = (float)v / fourier.Height;
                sectors[at] = (byte)((int)(float.Atan2Pi(down, across) * Sectors + 0.5f) % Sectors);
                if (MathF.Sqrt(across * across + down * down) is > LowestFrequency and < HighestFrequency)
                {
                    inBand.Add(at);
                }
            }
        }

        int step = inBand.Count / MostSamples + 1;
        samples = [.. inBand.Where((_, index) => index % step == 0)];
    }

    /// <summary>
    /// Multiplies a scene's expected power at each frequency by its direction's factor. The factors are those of the greatest likelihood,
    /// by a fixed-point iteration, and their geometric mean is 1.
    /// </summary>
    [MethodImpl(HotLoop)]
    public void Apply(Observation seen, Plane expected)
    {
        float[] factors = [.. Enumerable.Repeat(100 * seen.NoiseVariance, Sectors)];
        float* real = seen.Observed.Real.Samples, imaginary = seen.Observed.Imaginary.Samples;
        float noise = seen.NoiseVariance, perPixel = 1f / seen.Blurred.Length;
        for (int round = 0; round < Rounds; round++)
        {
            // Each sector starts with one sample that agrees with it, in case it has no others.
            float[] found = [.. Enumerable.Repeat(1f, Sectors)], wanted = [.. found];
            foreach (int at in samples)
            {
                float signal = factors[sectors[at]] * expected.Samples[at], inverse = 1 / (signal + noise);
                found[sectors[at]] += signal * inverse * (real[at] * real[at] + imaginary[at] * imaginary[at]) * perPixel * inverse;
                wanted[sectors[at]] += signal * inverse;
            }

            for (int sector = 0; sector < Sectors; sector++)
            {
                factors[sector] *= found[sector] / wanted[sector];
            }
        }

        float scale = MathF.Exp(-factors.Average(MathF.Log));
        for (int at = 0; at < sectors.Length; at++)
        {
            expected.Samples[at] *= factors[sectors[at]] * scale;
        }
    }
}
