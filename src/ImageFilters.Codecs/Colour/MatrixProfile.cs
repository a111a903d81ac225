using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Sdcb.SimdCodecs.Color.Icc;

namespace ImageFilters.Codecs;

/// <summary>
/// The way to sRGB from a profile of tone curves and a matrix, or of one grey curve. White stays white, and colours that sRGB lacks are
/// clipped: ICC's relative colorimetric intent.
/// </summary>
internal sealed class MatrixProfile
{
    private const int BandRows = 32;

    /// <summary>The many profiles that are called sRGB differ from each other by up to this, in levels of 255.</summary>
    private const double SrgbSpread = 1.5;

    private static readonly Matrix4x4 XyzToSrgb = Inverse(Primaries(new IccTags(SrgbProfile)));

    private readonly Func<double, double>[] curves;

    /// <summary>From linear light to linear sRGB, with a row for each primary.</summary>
    private readonly Matrix4x4 matrix;

    private MatrixProfile(Func<double, double>[] curves, Matrix4x4 matrix)
    {
        (this.curves, this.matrix) = (curves, matrix);
        if (!curves.All(IsToneCurve) || !(Math.Abs(matrix.GetDeterminant()) > 1e-3))
        {
            throw new InvalidDataException("its numbers describe no colours");
        }
    }

    public static byte[] SrgbProfile => IccProfiles.SRgbV4.ToArray();

    public static MatrixProfile OfRgb(IccTags tags) =>
        new([tags.Curve("rTRC"), tags.Curve("gTRC"), tags.Curve("bTRC")], Primaries(tags) * XyzToSrgb);

    public static MatrixProfile OfGrey(IccTags tags)
    {
        Func<double, double> stored = tags.Curve("kTRC");
        Func<double, double> curve = tags.LeadsToLab ? level => FromLightness(100 * stored(level)) : stored;
        return new MatrixProfile([curve, curve, curve], Matrix4x4.Identity);
    }

    /// <summary>True if converting would move no grey, or no colour at all, by more than sRGB's own profiles differ.</summary>
    public bool IsSrgb(bool onlyGreys)
    {
        int[] steps = onlyGreys ? [] : [0, 16, 64, 128, 192, 255];
        IEnumerable<Vector3> greys = Enumerable.Range(0, 256).Select(level => new Vector3(level));
        IEnumerable<Vector3> colours = from red in steps from green in steps from blue in steps select new Vector3(red, green, blue);
        return greys.Concat(colours).All(levels =>
        {
            Vector4 light = Light(0, levels.X / 255) + Light(1, levels.Y / 255) + Light(2, levels.Z / 255);
            return Enumerable.Range(0, 3).All(channel => Math.Abs(255 * Encode(light[channel]) - levels[channel]) <= SrgbSpread);
        });
    }

    /// <summary>The samples in sRGB, in the same layout. Grey stays grey.</summary>
    public byte[] Convert(RasterImage image, ParallelOptions? parallel)
    {
        PixelLayout layout = image.Layout;
        Vector4[][] lights = [.. Enumerable.Range(0, 3).Select(channel => Table(layout.MaxSample, level => Light(channel, level)))];

        // Indexed by the root of the light, the table is as fine in the shadows as in the highlights.
        int steps = layout.BitDepth == 8 ? 1 << 12 : 1 << 17;
        ushort[] levels = Table(steps, root => (ushort)Math.Round(layout.MaxSample * Encode(root * root)));
        byte[] samples = layout.Allocate();
        TileDriver.ForEach(TileShape.Parts(layout.Height, BandRows), parallel, (band, _) =>
        {
            Range rows = layout.OffsetOf(0, band * BandRows)..layout.OffsetOf(0, Math.Min(layout.Height, (band + 1) * BandRows));
            image.Samples.AsSpan(rows).CopyTo(samples.AsSpan(rows));
            if (layout.BitDepth == 8)
            {
                ConvertInPlace(samples.AsSpan(rows), layout, lights, levels);
            }
            else
            {
                ConvertInPlace(MemoryMarshal.Cast<byte, ushort>(samples.AsSpan(rows)), layout, lights, levels);
            }
        });
        return samples;
    }

    [MethodImpl(Compilation.HotLoop)]
    private static void ConvertInPlace<T>(Span<T> samples, PixelLayout layout, Vector4[][] lights, ushort[] levels)
        where T : unmanaged, IBinaryInteger<T>
    {
        (Vector4[] reds, Vector4[] greens, Vector4[] blues) = (lights[0], lights[1], lights[2]);
        int next = layout.Colours == 3 ? 1 : 0;
        for (int at = 0; at < samples.Length; at += layout.Channels)
        {
            Vector4 light = reds[int.CreateTruncating(samples[at])]
                + greens[int.CreateTruncating(samples[at + next])]
                + blues[int.CreateTruncating(samples[at + 2 * next])];
            Vector4 steps =
                Vector4.SquareRoot(Vector4.ClampNative(light, Vector4.Zero, Vector4.One)) * (levels.Length - 1) + new Vector4(0.5f);

            // Green is last, since it stands for a grey picture's one sample.
            samples[at] = T.CreateTruncating(levels[(int)steps.X]);
            samples[at + 2 * next] = T.CreateTruncating(levels[(int)steps.Z]);
            samples[at + next] = T.CreateTruncating(levels[(int)steps.Y]);
        }
    }

    private static T[] Table<T>(int steps, Func<double, T> value) =>
        [.. Enumerable.Range(0, steps + 1).Select(step => value((double)step / steps))];

    private static Matrix4x4 Primaries(IccTags tags)
    {
        return Matrix4x4.Create(Row("rXYZ"), Row("gXYZ"), Row("bXYZ"), Vector4.UnitW);

        Vector4 Row(string name) => new(new Vector3(Array.ConvertAll(tags.Xyz(name), value => (float)value)), 0);
    }

    private static Matrix4x4 Inverse(Matrix4x4 matrix) => Matrix4x4.Invert(matrix, out Matrix4x4 inverse) ? inverse : default;

    private static bool IsToneCurve(Func<double, double> curve) => Math.Abs(curve(1) - curve(0)) is > 0.01 and < 100;

    /// <summary>CIELAB's L* to luminance.</summary>
    private static double FromLightness(double lightness) => lightness > 8 ? Math.Pow((lightness + 16) / 116, 3) : lightness * 27 / 24389;

    /// <summary>Linear light to sRGB's level, on 0..1.</summary>
    private static double Encode(double light) =>
        Math.Clamp(light > 0.0031308 ? 1.055 * Math.Pow(light, 1 / 2.4) - 0.055 : 12.92 * light, 0, 1);

    /// <summary>What one channel at this level adds to the linear sRGB. It is finite, however absurd the curve.</summary>
    private Vector4 Light(int channel, double level) => (float)double.MinNumber(curves[channel](level), 100) * matrix.GetRow(channel);
}
