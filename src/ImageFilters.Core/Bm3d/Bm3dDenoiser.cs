namespace ImageFilters;

/// <summary>
/// CBM3D (Dabov et al. 2007): groups of similar blocks, matched on Y, are shrunk together, by a hard threshold and then by Wiener's gain.
/// With an alpha above 1 it stops after the threshold and sharpens Y by alpha-rooting instead.
/// </summary>
internal sealed unsafe class Bm3dDenoiser
{
    private const int Overlap = Dct.Size - 1;

    /// <summary>
    /// How far beyond its result a stage looks. It is less than the search would reach, so blocks at a tile's edge choose among fewer.
    /// </summary>
    private const int StageReach = Overlap + 5;

    private const float Threshold = 2.7f;

    /// <summary>The distance between reference blocks, and the most blocks in a group, for the two stages.</summary>
    private const int HardStep = 5, WienerStep = 4, HardGroup = 16, WienerGroup = 32;

    private readonly NoiseModel noise;
    private readonly float alpha;
    private readonly float wienerShare;
    private readonly float hardDistance, wienerDistance;

    /// <summary>Each coefficient's noise, laid out as a block of a group.</summary>
    private readonly float[] variances = [.. Enumerable.Repeat(1f, BlockGroup.BlockFloats)];

    public Bm3dDenoiser(NoiseModel noise, double alpha = 1)
    {
        (this.noise, this.alpha) = (noise, (float)alpha);

        // The first estimate has lost some of the picture, so white noise counts for less against it. Correlated noise is shared by the
        // blocks of a group, and counts for more.
        wienerShare = (float)(0.6 * noise.Surplus);
        (hardDistance, wienerDistance) = noise.Sigma > 40 ? (25000f, 3500f) : (3000f, 400f);
        foreach ((int channel, float[] own) in noise.Variances().Index())
        {
            for (int k = 0; k < Dct.Area; k++)
            {
                variances[k % Dct.Size * ColumnSpectra.Floats + channel * Dct.Size + k / Dct.Size] = own[k];
            }
        }
    }

    /// <summary>How far beyond its result it reads.</summary>
    public static int Reach => 2 * StageReach;

    /// <summary>Gives new planes, good up to <paramref name="around"/> pixels beyond the tile.</summary>
    public Planes Denoise<V>(in Tile tile, Planes noisy, int around)
        where V : unmanaged, ILanes<V>
    {
        Planes result = tile.NewPlanes(noisy.Count);
        float* gains = noise.BlockGains<V>(tile, noisy.First);
        ColumnSpectra spectra = new(tile), sum = new(tile);
        int estimateAround = alpha > 1 ? around : around + StageReach;
        spectra.Fill<V>(noisy, estimateAround + StageReach);
        var inNoisy = new BlockMatcher(tile, noisy.First, hardDistance, HardGroup, estimateAround + StageReach);
        Stage<V>(tile, inNoisy, spectra, null, gains, sum, estimateAround);
        sum.Average<V>(result, estimateAround + Overlap);
        if (alpha <= 1)
        {
            tile.MirrorEdges(result);
            var estimate = new ColumnSpectra(tile);
            estimate.Fill<V>(result, estimateAround);
            var inEstimate = new BlockMatcher(tile, result.First, wienerDistance, WienerGroup, estimateAround);
            Stage<V>(tile, inEstimate, spectra, estimate, gains, sum, around);
            sum.Average<V>(result, around + Overlap);
        }

        tile.MirrorEdges(result);
        return result;
    }

    /// <summary>
    /// Reference blocks on the picture's grid and its last row or column, as far as they cover the pixels from <paramref name="first"/> to
    /// <paramref name="end"/>.
    /// </summary>
    private static int[] References(int first, int end, int origin, int length, int step)
    {
        int last = Math.Max(0, length - Dct.Size);
        bool IsOnGrid(int position) => position == last || (position >= 0 && position < last && position % step == 0);
        return [.. Enumerable.Range(first - Overlap, end - first + Overlap).Where(at => IsOnGrid(origin + at))];
    }

    /// <summary>
    /// Collaborative filtering: each reference block's group is transformed, shrunk, and added back to the sum.
    /// Without an estimate it shrinks by the hard threshold, and with one by Wiener's gain.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void Stage<V>(
        in Tile tile, BlockMatcher matcher, ColumnSpectra noisy, ColumnSpectra? estimate, float* gains, ColumnSpectra sum, int around)
        where V : unmanaged, ILanes<V>
    {
        BlockGroup group = new(tile.Scratch), guide = new(tile.Scratch);
        int* blocks = stackalloc int[BlockMatcher.MaxGroup];
        float* weights = stackalloc float[ColumnSpectra.Floats];
        int floats = noise.Channels.Length * Dct.Size, step = estimate is null ? HardStep : WienerStep;
        int[] columns = References(-around, tile.Width + around, tile.Left, tile.ImageWidth, step);
        sum.Clear(around + StageReach);
        foreach (int y in References(-around, tile.Height + around, tile.Top, tile.ImageHeight, step))
        {
            foreach (int x in columns)
            {
                int count = matcher.Match<V>(x, y, blocks);
                group.Load<V>(noisy, blocks, count, floats);
                if (estimate is { } spectra)
                {
                    guide.Load<V>(spectra, blocks, count, floats);
                }

                Shrink<V>(group.Coefficients, estimate is null ? null : guide.Coefficients, count, floats, gains[blocks[0]], weights);
                if (alpha > 1)
                {
                    weights[0] = Root<V>(group.Coefficients, count);
                }

                ToWeights(weights, noise.Channels.Length);
                group.AddTo<V>(sum, blocks, count, floats, weights);
            }
        }
    }

    /// <summary>Shrinks all but the group's mean, and writes the noise that each lane lets through.</summary>
    [MethodImpl(HotLoop)]
    private void Shrink<V>(float* coefficients, float* guide, int count, int floats, float gain, float* passed)
        where V : unmanaged, ILanes<V>
    {
        fixed (float* variance = variances)
        {
            for (int lane = 0; lane < floats; lane += V.Count)
            {
                V total = 0f, least = V.FromBits(0x01010101u >> lane) & 1f;
                for (nint at = lane; at < count * BlockGroup.BlockFloats; at += ColumnSpectra.Floats, least = 0f)
                {
                    V coefficient = V.Load(coefficients + at), power = gain * V.Load(variance + (at & (BlockGroup.BlockFloats - 1)));
                    V kept = V.Max(least, guide is null
                        ? Shrinkage.Hard(coefficient, power, Threshold)
                        : Shrinkage.Wiener(V.Load(guide + at), wienerShare * power));
                    (kept * coefficient).Store(coefficients + at);
                    total += kept * kept * power;
                }

                total.Store(passed + lane);
            }
        }
    }

    /// <summary>
    /// Replaces each of Y's coefficients t by t |t/t0|^(1/alpha - 1), where t0 is the group's mean, and gives the noise that results in
    /// units of its variance: 1 + the sum of (1 - 1/alpha)^2 |t/t0|^(2/alpha) + |t/t0|^(2/alpha - 2) / alpha^2.
    /// </summary>
    [MethodImpl(HotLoop)]
    private float Root<V>(float* coefficients, int count)
        where V : unmanaged, ILanes<V>
    {
        float mean = Math.Abs(coefficients[0]), total = 0;
        for (int lane = 0; lane < Dct.Size && mean > 0; lane += V.Count)
        {
            V isLuma = V.FromBits(0xFFu >> lane), sum = 0f;
            for (nint at = lane; at < count * BlockGroup.BlockFloats; at += ColumnSpectra.Floats)
            {
                V coefficient = V.Load(coefficients + at), ratio = V.Abs(coefficient) / mean;
                V isRooted = isLuma & (ratio > 0f) & (at == 0 ? V.FromBits(~1u) : isLuma);
                V factor = Lanes.Exp2((1 / alpha - 1) * Lanes.Log2(ratio));
                V.Select(isRooted, factor * coefficient, coefficient).Store(coefficients + at);
                sum += (Lanes.Square((1 - 1 / alpha) * factor * ratio) + Lanes.Square(factor / alpha)) & isRooted;
            }

            total += sum.Sum();
        }

        return variances[0] * (1 + total);
    }

    /// <summary>
    /// Turns the noise that passed into each channel's weight, in that channel's lanes and in its place among the weights.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void ToWeights(float* record, int channels)
    {
        for (int channel = 0; channel < channels; channel++)
        {
            float* lanes = record + channel * Dct.Size;
            float passed = lanes[0];
            for (int v = 1; v < Dct.Size && (channel > 0 || alpha <= 1); v++)
            {
                passed += lanes[v];
            }

            new Span<float>(lanes, Dct.Size).Fill(record[ColumnSpectra.WeightsAt + channel] = 1 / passed);
        }
    }
}
