using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ImageFilters;

/// <summary>
/// The two-dimensional Fourier transform of real planes of one size, for one thread. A spectrum is transposed: it has a row for each
/// horizontal frequency, which holds the vertical frequencies from 0 to Height / 2, and then zeros up to a whole vector.
/// </summary>
internal sealed unsafe class Fourier
{
    /// <summary>Two real columns are transformed as one complex column, so a side holds whole pairs of the widest vectors.</summary>
    private const int SideUnit = 2 * Lanes.MaxCount;

    private readonly Scratch scratch;
    private readonly ColumnFft across, down;
    private readonly float* strip, halves;
    private readonly int frequencies;

    /// <summary>The planes are at least so large.</summary>
    public Fourier(Scratch scratch, int width, int height)
    {
        (this.scratch, Width, Height) = (scratch, SideFor(width), SideFor(height));
        (across, down, frequencies) = (ColumnFft.For(Width), ColumnFft.For(Height), Tile.RoundUp(Height / 2 + 1));
        strip = scratch.Take<float>(Math.Max(Width, Height) * 2 * Lanes.MaxCount);
        halves = scratch.Take<float>(frequencies * 4 * Lanes.MaxCount);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The least side that can be transformed and is not shorter.</summary>
    public static int SideFor(int length)
    {
        int best = int.MaxValue;
        for (int threes = SideUnit; threes < 3 * Math.Max(length, SideUnit); threes *= 3)
        {
            best = Math.Min(best, threes * (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)TileShape.Parts(length, threes)));
        }

        return best;
    }

    public Plane NewPlane() => new(scratch, Width, Height);

    /// <summary>A real number for each frequency.</summary>
    public Plane NewResponse() => new(scratch, frequencies, Width);

    public Spectrum NewSpectrum() => new(NewResponse(), NewResponse());

    /// <summary>The power that the two forward differences have together at each frequency.</summary>
    [MethodImpl(HotLoop)]
    public Plane NewGradientPower()
    {
        Plane power = NewResponse();
        for (int v = 0; v < frequencies; v++)
        {
            power.Samples[v] = 2 - 2 * float.CosPi(2f * v / Height);
        }

        for (int u = 1; u < Width; u++)
        {
            var horizontal = new System.Numerics.Vector<float>(2 - 2 * float.CosPi(2f * u / Width));
            for (int v = 0; v < frequencies; v += Plane.Step)
            {
                power[u * frequencies + v] = power[v] + horizontal;
            }
        }

        return power;
    }

    /// <summary>The mean of a response over all frequencies, the mirrored half included.</summary>
    [MethodImpl(HotLoop)]
    public double Mean(Plane response)
    {
        double sum = 0;
        for (int u = 0; u < Width; u++)
        {
            System.Numerics.Vector<float> row = default;
            for (int v = 0; v < Height / 2; v += Plane.Step)
            {
                row += response[u * frequencies + v];
            }

            sum += 2 * System.Numerics.Vector.Sum(row) - response.Row(u)[0] + response.Row(u)[Height / 2];
        }

        return sum / Width / Height;
    }

    public void Forward(Plane plane, Spectrum spectrum)
    {
        if (Lanes.AreWide)
        {
            ForwardDown<WideLanes>(plane, spectrum);
            Across<WideLanes>(spectrum.Real, spectrum.Imaginary);
        }
        else
        {
            ForwardDown<PortableLanes>(plane, spectrum);
            Across<PortableLanes>(spectrum.Real, spectrum.Imaginary);
        }
    }

    /// <summary>It overwrites the spectrum.</summary>
    public void Inverse(Spectrum spectrum, Plane plane)
    {
        if (Lanes.AreWide)
        {
            Across<WideLanes>(spectrum.Imaginary, spectrum.Real);
            InverseDown<WideLanes>(spectrum, plane);
        }
        else
        {
            Across<PortableLanes>(spectrum.Imaginary, spectrum.Real);
            InverseDown<PortableLanes>(spectrum, plane);
        }
    }

    /// <summary>Writes the columns of a block as rows. Its sides are multiples of 4.</summary>
    [MethodImpl(HotLoop)]
    private static void Transpose(float* source, nint sourceStride, float* target, nint targetStride, int columns, int rows)
    {
        for (nint x = 0; x < columns; x += 4)
        {
            float* from = source + x, to = target + x * targetStride;
            for (nint y = 0; y < rows; y += 4, from += 4 * sourceStride, to += 4)
            {
                Interleave(Vector128.Load(from), Vector128.Load(from + 2 * sourceStride), out var evenLow, out var evenHigh);
                Interleave(Vector128.Load(from + sourceStride), Vector128.Load(from + 3 * sourceStride), out var oddLow, out var oddHigh);
                Interleave(evenLow, oddLow, out var first, out var second);
                Interleave(evenHigh, oddHigh, out var third, out var fourth);
                first.Store(to);
                second.Store(to + targetStride);
                third.Store(to + 2 * targetStride);
                fourth.Store(to + 3 * targetStride);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Interleave(Vector128<float> a, Vector128<float> b, out Vector128<float> low, out Vector128<float> high)
    {
        if (Sse.IsSupported)
        {
            (low, high) = (Sse.UnpackLow(a, b), Sse.UnpackHigh(a, b));
        }
        else if (AdvSimd.Arm64.IsSupported)
        {
            (low, high) = (AdvSimd.Arm64.ZipLow(a, b), AdvSimd.Arm64.ZipHigh(a, b));
        }
        else
        {
            (low, high) = (Vector128.Create(a[0], b[0], a[1], b[1]), Vector128.Create(a[2], b[2], a[3], b[3]));
        }
    }

    /// <summary>Z = F(a + i b) gives F(a) = (Z(v) + conj Z(-v)) / 2 and F(b) = (Z(v) - conj Z(-v)) / 2i.</summary>
    [MethodImpl(HotLoop)]
    private void ForwardDown<V>(Plane plane, Spectrum spectrum)
        where V : unmanaged, ILanes<V>
    {
        (int pair, int height, int[] slots) = (2 * V.Count, Height, down.Slots);
        float* real = halves, imaginary = halves + frequencies * pair;
        new Span<float>(halves, 2 * frequencies * pair).Clear();
        for (int x = 0; x < Width; x += pair)
        {
            for (int y = 0; y < height; y++)
            {
                ColumnFft.Put(strip + slots[y] * pair, V.Load(plane.Row(y) + x), V.Load(plane.Row(y) + x + V.Count));
            }

            down.Run<V>(strip);
            for (int v = 0; v <= height / 2; v++)
            {
                float* own = strip + v * pair, mirrored = strip + (v == 0 ? 0 : height - v) * pair;
                V re = V.Load(own), im = V.Load(own + V.Count), mirroredRe = V.Load(mirrored), mirroredIm = V.Load(mirrored + V.Count);
                ColumnFft.Put(real + v * pair, (re + mirroredRe) * 0.5f, (im + mirroredIm) * 0.5f);
                ColumnFft.Put(imaginary + v * pair, (im - mirroredIm) * 0.5f, (mirroredRe - re) * 0.5f);
            }

            Transpose(real, pair, spectrum.Real.Row(x), frequencies, pair, frequencies);
            Transpose(imaginary, pair, spectrum.Imaginary.Row(x), frequencies, pair, frequencies);
        }
    }

    [MethodImpl(HotLoop)]
    private void InverseDown<V>(Spectrum spectrum, Plane plane)
        where V : unmanaged, ILanes<V>
    {
        (int pair, int height, int[] slots) = (2 * V.Count, Height, down.Slots);
        float* real = halves, imaginary = halves + frequencies * pair;
        V scale = 1f / plane.Length;
        for (int x = 0; x < Width; x += pair)
        {
            Transpose(spectrum.Real.Row(x), frequencies, real, pair, frequencies, pair);
            Transpose(spectrum.Imaginary.Row(x), frequencies, imaginary, pair, frequencies, pair);
            for (int v = 0; v <= height / 2; v++)
            {
                V firstRe = V.Load(real + v * pair), secondRe = V.Load(real + v * pair + V.Count);
                V firstIm = V.Load(imaginary + v * pair), secondIm = V.Load(imaginary + v * pair + V.Count);
                ColumnFft.Put(strip + slots[v == 0 ? 0 : height - v] * pair, secondRe - firstIm, firstRe + secondIm);
                ColumnFft.Put(strip + slots[v] * pair, secondRe + firstIm, firstRe - secondIm);
            }

            down.Run<V>(strip);
            for (int y = 0; y < height; y++)
            {
                ColumnFft.Put(plane.Row(y) + x, V.Load(strip + y * pair + V.Count) * scale, V.Load(strip + y * pair) * scale);
            }
        }
    }

    [MethodImpl(HotLoop)]
    private void Across<V>(Plane real, Plane imaginary)
        where V : unmanaged, ILanes<V>
    {
        (int pair, int width, int[] slots) = (2 * V.Count, Width, across.Slots);
        for (int v = 0; v <= Height / 2; v += V.Count)
        {
            for (int x = 0; x < width; x++)
            {
                ColumnFft.Put(strip + slots[x] * pair, V.Load(real.Row(x) + v), V.Load(imaginary.Row(x) + v));
            }

            across.Run<V>(strip);
            for (int u = 0; u < width; u++)
            {
                V.Load(strip + u * pair).Store(real.Row(u) + v);
                V.Load(strip + u * pair + V.Count).Store(imaginary.Row(u) + v);
            }
        }
    }
}
