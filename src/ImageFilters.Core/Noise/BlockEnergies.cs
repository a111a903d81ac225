using System.Buffers;

namespace ImageFilters;

/// <summary>
/// The squared DCT coefficients of numbered 8x8 blocks: summed by half, opponent channel and band, and in the other ways that the noise
/// estimate needs.
/// Blocks lie side by side in the lanes, in the samples that they are made from as in their sums.
/// </summary>
internal sealed unsafe class BlockEnergies(int count) : IDisposable
{
    /// <summary>
    /// The floats from a block's pixel to its next, and from one colour to the next. A spare cache line keeps the colours out of each
    /// other's cache sets.
    /// </summary>
    public const int Step = Lanes.MaxCount, Plane = (Dct.Area + 1) * Step;

    /// <summary>From this band up, a picture has little of its own.</summary>
    public const int FirstHighBand = 4;

    private const int HalfSums = 3 * NoiseSpectrum.Bands;

    /// <summary>The indices of the sums that follow those of the two halves.</summary>
    private const int RgbAt = 2 * HalfSums, TotalsAt = RgbAt + 3, HighLumaAt = TotalsAt + 2, MeanAt = HighLumaAt + 1, SumCount = MeanAt + 1;

    private readonly float[] sums = ArrayPool<float>.Shared.Rent(Tile.RoundUp(count) * SumCount);

    [MethodImpl(AggressiveInlining)]
    public float OfBand(int block, int half, int channelAndBand) => Sum(block, half * HalfSums + channelAndBand);

    [MethodImpl(AggressiveInlining)]
    public float OfHalf(int block, int half) => Sum(block, TotalsAt + half);

    /// <summary>Of red, green or blue.</summary>
    public float OfColour(int block, int colour) => Sum(block, RgbAt + colour);

    public float OfHighLuma(int block) => Sum(block, HighLumaAt);

    /// <summary>The range of brightness that the block lies in.</summary>
    [MethodImpl(AggressiveInlining)]
    public int LevelOf(int block) => Math.Clamp((int)(Sum(block, MeanAt) * NoiseModel.Levels / 256), 0, NoiseModel.Levels - 1);

    /// <summary>Measures <see cref="Step"/> blocks from a multiple of that on, and overwrites their levels.</summary>
    [MethodImpl(HotLoop)]
    public void Measure<V>(int first, float* levels, int colours)
        where V : unmanaged, ILanes<V>
    {
        Planes planes = colours == 1 ? new(levels) : new(levels, levels + Plane, levels + 2 * Plane);
        Opponent.FromRgb<V>(planes, (0, Dct.Area * Step));
        Span<float> own = sums.AsSpan(first * SumCount, Step * SumCount);
        own.Clear();
        fixed (float* start = own)
        {
            for (int lane = 0; lane < Step; lane += V.Count)
            {
                for (int channel = 0; channel < colours; channel++)
                {
                    SumBands<V>(planes[channel] + lane, start + channel * NoiseSpectrum.Bands * Step + lane);
                }

                Colour<V> squares = default;
                for (int k = 1; k < Dct.Area && colours == 3; k++)
                {
                    Colour<V> rgb = Opponent.ToRgb(Colour<V>.Load(planes, k * Step + lane));
                    squares += rgb * rgb;
                }

                float* all = start + lane, other = all + HalfSums * Step;
                squares.Store(new Planes(all, all + Step, all + 2 * Step), RgbAt * Step);
                Total<V>(all, 0, HalfSums).Store(all + TotalsAt * Step);
                Total<V>(other, 0, HalfSums).Store(all + (TotalsAt + 1) * Step);
                V high = Total<V>(all, FirstHighBand, NoiseSpectrum.Bands) + Total<V>(other, FirstHighBand, NoiseSpectrum.Bands);
                high.Store(all + HighLumaAt * Step);
                (V.Load(levels + lane) / Dct.Size).Store(all + MeanAt * Step);
            }
        }
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(sums);

    [MethodImpl(HotLoop)]
    private static void SumBands<V>(float* block, float* bands)
        where V : unmanaged, ILanes<V>
    {
        for (int line = 0; line < Dct.Size; line++)
        {
            Dct.Forward<V>(block + line * Dct.Size * Step, Step, block + line * Dct.Size * Step, Step);
        }

        for (int line = 0; line < Dct.Size; line++)
        {
            Dct.Forward<V>(block + line * Step, Dct.Size * Step, block + line * Step, Dct.Size * Step);
        }

        int[] bandOf = NoiseSpectrum.BandOf;
        for (int k = 1; k < bandOf.Length; k++)
        {
            Lanes.Square(V.Load(block + k * Step)).AddTo(bands + (NoiseSpectrum.HalfOf(k) * HalfSums + bandOf[k]) * Step);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Total<V>(float* sums, int first, int end)
        where V : unmanaged, ILanes<V>
    {
        V total = 0f;
        for (int sum = first; sum < end; sum++)
        {
            total += V.Load(sums + sum * Step);
        }

        return total;
    }

    [MethodImpl(AggressiveInlining)]
    private float Sum(int block, int sum) => sums[(block & -Step) * SumCount + sum * Step + (block & (Step - 1))];
}
