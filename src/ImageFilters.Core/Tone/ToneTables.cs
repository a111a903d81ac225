using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>A correction as tables of every level of one bit depth, and the loops that take pixels through them.</summary>
internal sealed class ToneTables
{
    private const int BandRows = 32, KnownColours = 1 << 18;

    /// <summary>
    /// For each channel and level: the level after the balance, that after the shared curve too, and the share of colour kept.
    /// </summary>
    private readonly Vector128<float>[][] tables;

    private readonly bool keepsHues;
    private readonly int maxLevel;

    public ToneTables(ToneCorrection correction, int bitDepth)
    {
        (keepsHues, maxLevel) = (correction.Shared is not null, (1 << bitDepth) - 1);
        tables = correction.Balance is { } balance ? Array.ConvertAll(balance, Table) : [.. Enumerable.Repeat(Table(level => level), 3)];

        Vector128<float>[] Table(Func<double, double> curve) =>
            [.. Enumerable.Range(0, maxLevel + 1).Select(level => Entry(curve((double)level / maxLevel)))];

        Vector128<float> Entry(double balanced)
        {
            double result = correction.Shared?.Invoke(balanced) ?? balanced;
            return Vector128.Create((float)(maxLevel * balanced), (float)(maxLevel * result), (float)correction.ColourKeptAt(balanced), 0);
        }
    }

    private delegate void Mapping(Span<byte> source, Span<byte> target);

    /// <summary>A cell of a sample after the correction, on 0..1.</summary>
    [MethodImpl(HotLoop)]
    public Vector3 Corrected(Vector3 cell)
    {
        Vector3 levels = cell * maxLevel + new Vector3(0.5f);
        Vector128<float> red = tables[0][(int)levels.X], green = tables[1][(int)levels.Y], blue = tables[2][(int)levels.Z];
        return (keepsHues ? KeepingHue(red, green, blue).AsVector3() : new Vector3(red[1], green[1], blue[1])) / maxLevel;
    }

    public Vector3 MeanOf(ToneSample sample) => sample.Mean(Corrected);

    /// <summary>The root mean square of the change, on 0..1.</summary>
    public double Change(ToneSample sample) =>
        Math.Sqrt(sample.Cells.Average(cell => Vector3.DistanceSquared(Corrected(cell), cell)) / 3);

    /// <summary>How much small differences are multiplied: the mean slope over the picture.</summary>
    public double Gain(ToneSample sample)
    {
        var step = new Vector3(2 / 255f);
        return Vector3.Dot(ToneSample.Luma, sample.Mean(cell =>
        {
            Vector3 below = Vector3.ClampNative(cell - step / 2, Vector3.Zero, Vector3.One - step);
            return (Corrected(below + step) - Corrected(below)) / step;
        }));
    }

    /// <summary>The samples of a picture of the tables' depth. Alpha is copied, and grey takes the first channel's table.</summary>
    public byte[] Apply(RasterImage image, ParallelOptions? parallel)
    {
        PixelLayout layout = image.Layout;
        Mapping map = MappingFor(layout);
        byte[] samples = layout.Allocate();
        TileDriver.ForEach(TileShape.Parts(layout.Height, BandRows), parallel, (band, _) =>
        {
            Range rows = layout.OffsetOf(0, band * BandRows)..layout.OffsetOf(0, Math.Min(layout.Height, (band + 1) * BandRows));
            if (layout.HasAlpha)
            {
                image.Samples.AsSpan(rows).CopyTo(samples.AsSpan(rows));
            }

            map(image.Samples.AsSpan(rows), samples.AsSpan(rows));
        });
        return samples;
    }

    /// <summary>From the three channels' entries to red, green and blue in the first three lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> KeepingHue(Vector128<float> red, Vector128<float> green, Vector128<float> blue)
    {
        Vector128<float> least = Vector128.MinNative(red, Vector128.MinNative(green, blue));
        Vector128<float> greatest = Vector128.MaxNative(red, Vector128.MaxNative(green, blue));
        Vector128<float> span = greatest - least, slope = Result(span) / (Balanced(span) + Vector128.Create(1e-9f));
        Vector128<float> grey = Balanced(red * ToneSample.LumaRed + green * ToneSample.LumaGreen + blue * ToneSample.LumaBlue);
        Vector128<float> colour = red.WithElement(1, green.ToScalar()).WithElement(2, blue.ToScalar());
        Vector128<float> paled = grey + ColourKept(greatest) * (colour - grey);

        // A grey's luma can differ from it in the last bit, but then the slope is 0.
        return Result(least) + slope * (paled - Balanced(least));
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Balanced(Vector128<float> entry) => Vector128.Shuffle(entry, Vector128.Create(0));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Result(Vector128<float> entry) => Vector128.Shuffle(entry, Vector128.Create(1));

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> ColourKept(Vector128<float> entry) => Vector128.Shuffle(entry, Vector128.Create(2));

    [MethodImpl(HotLoop)]
    private static void MapEachChannel<T>(ReadOnlySpan<T> source, Span<T> target, int channels, T[][] levels)
        where T : unmanaged, IBinaryInteger<T>
    {
        (T[] reds, T[] greens, T[] blues) = (levels[0], levels[1], levels[2]);
        for (int at = 0; at < source.Length; at += channels)
        {
            target[at] = reds[int.CreateTruncating(source[at])];
            if (channels >= 3)
            {
                target[at + 1] = greens[int.CreateTruncating(source[at + 1])];
                target[at + 2] = blues[int.CreateTruncating(source[at + 2])];
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Vector128<int> LevelsKeepingHue(int red, int green, int blue) =>
        Vector128.ConvertToInt32Native(KeepingHue(tables[0][red], tables[1][green], tables[2][blue]) + Vector128.Create(0.5f));

    [MethodImpl(HotLoop)]
    private void MapKeepingHues(ReadOnlySpan<ushort> source, Span<ushort> target, int channels)
    {
        for (int at = 0; at < source.Length; at += channels)
        {
            Vector128<int> levels = LevelsKeepingHue(source[at], source[at + 1], source[at + 2]);
            (target[at], target[at + 1], target[at + 2]) = ((ushort)levels[0], (ushort)levels[1], (ushort)levels[2]);
        }
    }

    /// <summary>
    /// A dark picture has few colours, so each is worked out once. An entry of <paramref name="known"/> holds a colour above its result,
    /// and all threads share them: an entry is read and written whole, and an empty one rightly says that black stays black.
    /// </summary>
    [MethodImpl(HotLoop)]
    private void MapKeepingHues(ReadOnlySpan<byte> source, Span<byte> target, int channels, long[] known)
    {
        for (int at = 0; at < source.Length; at += channels)
        {
            int red = source[at], green = source[at + 1], blue = source[at + 2];
            long colour = red | green << 8 | blue << 16;
            ref long slot = ref known[(red + (green << 6) + (blue << 12)) & (KnownColours - 1)];
            long entry = Volatile.Read(ref slot);
            if (entry >> 24 != colour)
            {
                Vector128<int> levels = LevelsKeepingHue(red, green, blue);
                entry = colour << 24 | (uint)(levels[0] | levels[1] << 8 | levels[2] << 16);
                Volatile.Write(ref slot, entry);
            }

            (target[at], target[at + 1], target[at + 2]) = ((byte)entry, (byte)(entry >> 8), (byte)(entry >> 16));
        }
    }

    private Mapping MappingFor(PixelLayout layout)
    {
        bool mixesChannels = keepsHues && layout.Colours == 3;
        if (layout.BitDepth == 8)
        {
            (byte[][] bytes, long[] known) = (Rounded<byte>(), new long[mixesChannels ? KnownColours : 0]);
            return mixesChannels
                ? (source, target) => MapKeepingHues(source, target, layout.Channels, known)
                : (source, target) => MapEachChannel(source, target, layout.Channels, bytes);
        }

        ushort[][] words = Rounded<ushort>();
        return mixesChannels
            ? (source, target) => MapKeepingHues(Words(source), Words(target), layout.Channels)
            : (source, target) => MapEachChannel(Words(source), Words(target), layout.Channels, words);

        static Span<ushort> Words(Span<byte> samples) => MemoryMarshal.Cast<byte, ushort>(samples);
    }

    private T[][] Rounded<T>()
        where T : IBinaryInteger<T> =>
        Array.ConvertAll(tables, table => Array.ConvertAll(table, entry => T.CreateTruncating((int)(entry[1] + 0.5f))));
}
