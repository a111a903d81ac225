using System.Collections.Concurrent;

namespace ImageFilters;

/// <summary>
/// Cooley and Tukey's fast Fourier transform, by decimation in time with radices 4, 2 and 3. Each lane of a vector holds a column of its
/// own, so no lanes are ever shuffled. A strip holds, for each row, a vector of real parts and then one of imaginary parts.
/// </summary>
internal sealed unsafe class ColumnFft
{
    private static readonly ConcurrentDictionary<int, ColumnFft> Plans = new();

    private readonly int length;
    private readonly List<int> radices = [];

    /// <summary>exp(-2 pi i n / length), as pairs.</summary>
    private readonly float[] twiddles;

    private ColumnFft(int length)
    {
        (this.length, twiddles, Slots) = (length, new float[2 * length], new int[length]);
        for (int rest = length; rest > 1; rest /= radices[^1])
        {
            radices.Add(rest % 4 == 0 ? 4 : rest % 2 == 0 ? 2 : 3);
        }

        for (int row = 0; row < length; row++)
        {
            (double sine, double cosine) = double.SinCosPi(-2.0 * row / length);
            (twiddles[2 * row], twiddles[2 * row + 1]) = ((float)cosine, (float)sine);
            for (int stage = radices.Count - 1, digits = row; stage >= 0; digits /= radices[stage--])
            {
                Slots[row] = Slots[row] * radices[stage] + digits % radices[stage];
            }
        }
    }

    /// <summary>Where in the strip each row of the input must be put: at its number with the digits reversed.</summary>
    public int[] Slots { get; }

    /// <param name="length">It has no prime factors but 2 and 3.</param>
    public static ColumnFft For(int length) => Plans.GetOrAdd(length, static length => new(length));

    /// <summary>Transforms a strip in place. With the real and imaginary parts exchanged before and after, it is the inverse.</summary>
    public void Run<V>(float* strip)
        where V : unmanaged, ILanes<V>
    {
        fixed (float* table = twiddles)
        {
            int span = 1;
            foreach (int radix in radices)
            {
                var stage = new Stage(strip, strip + 2 * length * V.Count, 2 * span * V.Count, table, 2 * length / (span * radix));
                switch (radix)
                {
                    case 4: Radix4<V>(stage); break;
                    case 2: Radix2<V>(stage); break;
                    default: Radix3<V>(stage); break;
                }

                span *= radix;
            }
        }
    }

    [MethodImpl(HotLoop)]
    private static void Radix2<V>(in Stage stage)
        where V : unmanaged, ILanes<V>
    {
        nint gap = stage.Gap;
        for (nint first = 0, turn = 0; first < gap; first += 2 * V.Count, turn += stage.TwiddleStep)
        {
            for (float* at = stage.Start + first, end = stage.End; at < end; at += 2 * gap)
            {
                (V real, V imaginary) = (V.Load(at), V.Load(at + V.Count));
                Turn(at + gap, stage.Twiddles + turn, out V otherReal, out V otherImaginary);
                Put(at, real + otherReal, imaginary + otherImaginary);
                Put(at + gap, real - otherReal, imaginary - otherImaginary);
            }
        }
    }

    [MethodImpl(HotLoop)]
    private static void Radix3<V>(in Stage stage)
        where V : unmanaged, ILanes<V>
    {
        const float SineOfAThird = 0.8660254f;
        nint gap = stage.Gap;
        for (nint first = 0, turn = 0; first < gap; first += 2 * V.Count, turn += stage.TwiddleStep)
        {
            for (float* at = stage.Start + first, end = stage.End; at < end; at += 3 * gap)
            {
                (V re0, V im0) = (V.Load(at), V.Load(at + V.Count));
                Turn(at + gap, stage.Twiddles + turn, out V re1, out V im1);
                Turn(at + 2 * gap, stage.Twiddles + 2 * turn, out V re2, out V im2);
                V middleRe = re0 - (re1 + re2) * 0.5f, middleIm = im0 - (im1 + im2) * 0.5f;
                V asideRe = (im1 - im2) * SineOfAThird, asideIm = (re2 - re1) * SineOfAThird;
                Put(at, re0 + re1 + re2, im0 + im1 + im2);
                Put(at + gap, middleRe + asideRe, middleIm + asideIm);
                Put(at + 2 * gap, middleRe - asideRe, middleIm - asideIm);
            }
        }
    }

    [MethodImpl(HotLoop)]
    private static void Radix4<V>(in Stage stage)
        where V : unmanaged, ILanes<V>
    {
        nint gap = stage.Gap;
        float* twiddles = stage.Twiddles;
        for (nint first = 0, turn = 0; first < gap; first += 2 * V.Count, turn += stage.TwiddleStep)
        {
            for (float* at = stage.Start + first, end = stage.End; at < end; at += 4 * gap)
            {
                V re0 = V.Load(at), im0 = V.Load(at + V.Count);
                Turn(at + gap, twiddles + turn, out V re1, out V im1);
                Turn(at + 2 * gap, twiddles + 2 * turn, out V re2, out V im2);
                Turn(at + 3 * gap, twiddles + 3 * turn, out V re3, out V im3);
                V evenRe = re0 + re2, evenIm = im0 + im2, oddRe = re1 + re3, oddIm = im1 + im3;
                Put(at, evenRe + oddRe, evenIm + oddIm);
                Put(at + 2 * gap, evenRe - oddRe, evenIm - oddIm);
                V middleRe = re0 - re2, middleIm = im0 - im2, asideRe = im1 - im3, asideIm = re3 - re1;
                Put(at + gap, middleRe + asideRe, middleIm + asideIm);
                Put(at + 3 * gap, middleRe - asideRe, middleIm - asideIm);
            }
        }
    }

    /// <summary>A row times a twiddle factor.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Turn<V>(float* row, float* twiddle, out V real, out V imaginary)
        where V : unmanaged, ILanes<V>
    {
        V re = V.Load(row), im = V.Load(row + V.Count), cosine = twiddle[0], sine = twiddle[1];
        real = re * cosine - im * sine;
        imaginary = V.MultiplyAdd(re, sine, im * cosine);
    }

    [MethodImpl(AggressiveInlining)]
    public static void Put<V>(float* row, V real, V imaginary)
        where V : unmanaged, ILanes<V>
    {
        real.Store(row);
        imaginary.Store(row + V.Count);
    }

    /// <summary>One pass of butterflies, whose rows lie <paramref name="gap"/> floats apart.</summary>
    private readonly struct Stage(float* start, float* end, nint gap, float* twiddles, nint twiddleStep)
    {
        public readonly float* Start = start, End = end, Twiddles = twiddles;
        public readonly nint Gap = gap, TwiddleStep = twiddleStep;
    }
}
