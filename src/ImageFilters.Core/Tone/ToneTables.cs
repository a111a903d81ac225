using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ImageFilters;

/// <summary>A correction as tables of every level of one bit depth, and the loops that take pixels through them.</summary>
internal sealed class ToneTables
{
    private const int BandRows = 32;

    /// <summary>For each channel and level: X is the level after the balance, Y after the shared curve too, and Z the share of colour kept.</summary>
    private readonly Vector4[][] tables;

    private readonly bool keepsHues;
    private readonly int maxLevel;

    public ToneTables(ToneCorrection correction, int bitDepth)
    {
        (keepsHues, maxLevel) = (correction.Shared is not null, (1 << bitDepth) - 1);
        tables = correction.Balance is { } balance ? Array.ConvertAll(balance, Table) : [.. Enumerable.Repeat(Table(level => level), 3)];

        Vector4[] Table(Func<double, double> curve) =>
            [.. Enumerable.Range(0, maxLevel + 1).Select(level => Entry(curve((double)level / maxLevel)))];

        Vector4 Entry(double balanced)
        {
            double result = correction.Shared?.Invoke(balanced) ?? balanced;
            return new Vector4((float)(maxLevel * balanced), (float)(maxLevel * result), (float)correction.ColourKeptAt(balanced), 0);
        }
    }

    /// <summary>A cell of a sample after the correction, on 0..1.</summary>
    [MethodImpl(HotLoop)]
    public Vector3 Corrected(Vector3 cell)
    {
        Vector3 levels = cell * maxLevel + new Vector3(0.5f);
        (Vector4 red, Vector4 green, Vector4 blue) = (tables[0][(int)levels.X], tables[1][(int)levels.Y], tables[2][(int)levels.Z]);
        return (keepsHues ? KeepingHue(red, green, blue) : new Vector3(red.Y, green.Y, blue.Y)) / maxLevel;
    }

    public Vector3 MeanOf(ToneSample sample) => sample.Mean(Corrected);

    public double MeanChange(ToneSample sample) => Vector3.Sum(sample.Mean(cell => Vector3.Abs(Corrected(cell) - cell))) / 3;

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
    public byte[] Apply(RasterImage image, ParallelOptions? parallel) =>
        image.BitDepth == 8 ? Apply<byte>(image, parallel) : Apply<ushort>(image, parallel);

    [MethodImpl(AggressiveInlining)]
    private static Vector3 KeepingHue(Vector4 red, Vector4 green, Vector4 blue)
    {
        Vector4 least = Vector4.MinNative(red, Vector4.MinNative(green, blue));
        Vector4 greatest = Vector4.MaxNative(red, Vector4.MaxNative(green, blue)), span = greatest - least;
        Vector3 aboveLeast = (new Vector3(red.X, green.X, blue.X) - new Vector3(least.X)) * (span.Y / (span.X + 1e-9f));
        float grey = Vector3.Sum(aboveLeast * ToneSample.Luma);
        return new Vector3(least.Y + (1 - greatest.Z) * grey) + greatest.Z * aboveLeast;
    }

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

    [MethodImpl(HotLoop)]
    private void MapKeepingHues<T>(ReadOnlySpan<T> source, Span<T> target, int channels)
        where T : unmanaged, IBinaryInteger<T>
    {
        (Vector4[] reds, Vector4[] greens, Vector4[] blues) = (tables[0], tables[1], tables[2]);
        for (int at = 0; at < source.Length; at += channels)
        {
            Vector3 colour = KeepingHue(
                reds[int.CreateTruncating(source[at])],
                greens[int.CreateTruncating(source[at + 1])],
                blues[int.CreateTruncating(source[at + 2])]);
            Vector128<int> levels = Vector128.ConvertToInt32Native((colour + new Vector3(0.5f)).AsVector128Unsafe());
            target[at] = T.CreateTruncating(levels[0]);
            target[at + 1] = T.CreateTruncating(levels[1]);
            target[at + 2] = T.CreateTruncating(levels[2]);
        }
    }

    private byte[] Apply<T>(RasterImage image, ParallelOptions? parallel)
        where T : unmanaged, IBinaryInteger<T>
    {
        PixelLayout layout = image.Layout;
        T[][] levels = Array.ConvertAll(tables, table => Array.ConvertAll(table, entry => T.CreateTruncating((int)(entry.Y + 0.5f))));
        byte[] samples = layout.Allocate();
        TileDriver.ForEach(TileShape.Parts(layout.Height, BandRows), parallel, (band, _) =>
        {
            Range rows = layout.OffsetOf(0, band * BandRows)..layout.OffsetOf(0, Math.Min(layout.Height, (band + 1) * BandRows));
            Span<T> source = MemoryMarshal.Cast<byte, T>(image.Samples.AsSpan(rows));
            Span<T> target = MemoryMarshal.Cast<byte, T>(samples.AsSpan(rows));
            if (layout.HasAlpha)
            {
                source.CopyTo(target);
            }

            if (keepsHues && layout.Colours == 3)
            {
                MapKeepingHues(source, target, layout.Channels);
            }
            else
            {
                MapEachChannel(source, target, layout.Channels, levels);
            }
        });
        return samples;
    }
}
