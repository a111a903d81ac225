using System.Numerics;
using System.Text;

namespace ImageFilters.Codecs;

/// <summary>Makes a version 4 display profile, of a matrix and a tone curve (ICC.1:2022, annex F).</summary>
internal static class ProfileBuilder
{
    private const int HeaderBytes = 128;

    private static readonly Vector3 D50 = new(0.9642f, 1, 0.8249f);

    /// <summary>XYZ to cone responses, for the adaptation to D50.</summary>
    private static readonly Matrix4x4 Bradford =
        Rows(new(0.8951f, -0.7502f, 0.0389f), new(0.2664f, 1.7135f, -0.0685f), new(-0.1614f, 0.0367f, 1.0296f));

    /// <summary>Null if the primaries span no space around their white, or the gamma is absurd.</summary>
    public static byte[]? Build(NamedColours colours, bool grey)
    {
        if (Matrices(colours.Chromaticities) is not var (toD50, toXyz) || colours.Curve[0] is not (> 0.1 and < 10))
        {
            return null;
        }

        byte[] curve = [.. "para\0\0\0\0\0"u8, (byte)(colours.Curve.Length == 1 ? 0 : 3), 0, 0, .. Fixed(colours.Curve)];
        List<(string Name, byte[] Value)> tags =
        [
            ("desc", Text(grey ? "Grey" : NameOf(colours))),
            ("cprt", Text("No copyright")),
            ("wtpt", Xyz(D50.X, D50.Y, D50.Z)),
            ("chad", [.. "sf32\0\0\0\0"u8, .. Fixed([.. Enumerable.Range(0, 9).Select(index => (double)toD50[index % 3, index / 3])])]),
        ];
        for (int row = 0; row < 3 && !grey; row++)
        {
            tags.Add(("rgb"[row] + "XYZ", Xyz(toXyz[row, 0], toXyz[row, 1], toXyz[row, 2])));
        }

        tags.AddRange((grey ? "k" : "rgb").Select(channel => (channel + "TRC", curve)));
        return Assemble(tags, grey ? IccProfile.Grey : IccProfile.Rgb);
    }

    /// <summary>From linear light in these primaries to the same in sRGB's. Primaries that make no sense are taken for sRGB's.</summary>
    public static Matrix4x4 ToSrgb(double[] chromaticities) =>
        Matrices(chromaticities)?.ToXyz * Inverse(Matrices(NamedColours.SrgbPrimaries)!.Value.ToXyz) ?? Matrix4x4.Identity;

    /// <summary>The adaptation of their white to D50, and the way from linear light to XYZ under D50.</summary>
    private static (Matrix4x4 ToD50, Matrix4x4 ToXyz)? Matrices(double[] chromaticities)
    {
        Vector3[] points = [.. chromaticities.Chunk(2).Select(xy => new Vector3((float)xy[0], (float)xy[1], (float)(1 - xy[0] - xy[1])))];
        Vector3 white = points[0] / points[0].Y;
        Matrix4x4 primaries = Rows(points[1], points[2], points[3]);
        Vector3 shares = Vector3.Transform(white, Inverse(primaries));
        if (shares is not { X: > 0 and < 100, Y: > 0 and < 100, Z: > 0 and < 100 })
        {
            return null;
        }

        Vector3 coneGains = Vector3.Transform(D50, Bradford) / Vector3.Transform(white, Bradford);
        Matrix4x4 toD50 = Bradford * Matrix4x4.CreateScale(coneGains) * Inverse(Bradford);
        return (toD50, Matrix4x4.CreateScale(shares) * primaries * toD50);
    }

    private static string NameOf(NamedColours colours) => (Math.Round(colours.Chromaticities[5], 2), colours.Curve[0]) switch
    {
        (0.71, > 2.19 and < 2.21) => "Compatible with Adobe RGB (1998)",
        (0.69, 2.4) => "Display P3",
        (0.8, _) => "Rec. 2020 primaries",
        _ => "Calibrated RGB",
    };

    private static byte[] Assemble(List<(string Name, byte[] Value)> tags, string colourSpace)
    {
        int at = HeaderBytes + 4 + 12 * tags.Count;
        byte[] profile = new byte[at + tags.Sum(tag => Padded(tag.Value))];
        WriteInt32BigEndian(profile, profile.Length);

        // Version 4.3, class, colour spaces, a fixed date (2020-01-01) and the signature.
        byte[] header =
            [4, 0x30, 0, 0, .. Encoding.Latin1.GetBytes($"mntr{colourSpace}XYZ "), 7, 0xE4, 0, 1, 0, 1, 0, 0, 0, 0, 0, 0, .. "acsp"u8];
        header.CopyTo(profile, 8);
        Fixed(D50.X, D50.Y, D50.Z).CopyTo(profile, 68);
        WriteInt32BigEndian(profile.AsSpan(HeaderBytes), tags.Count);
        foreach ((int index, (string name, byte[] value)) in tags.Index())
        {
            Span<byte> entry = profile.AsSpan(HeaderBytes + 4 + 12 * index);
            Encoding.Latin1.GetBytes(name, entry);
            WriteInt32BigEndian(entry[4..], at);
            WriteInt32BigEndian(entry[8..], value.Length);
            value.CopyTo(profile, at);
            at += Padded(value);
        }

        return profile;

        static int Padded(byte[] value) => (value.Length + 3) & ~3;
    }

    private static byte[] Text(string text) =>
        [.. "mluc\0\0\0\0"u8, 0, 0, 0, 1, 0, 0, 0, 12, .. "enUS"u8, 0, 0, 0,
            (byte)(2 * text.Length), 0, 0, 0, 28, .. Encoding.BigEndianUnicode.GetBytes(text)];

    private static byte[] Xyz(double x, double y, double z) => [.. "XYZ \0\0\0\0"u8, .. Fixed(x, y, z)];

    private static byte[] Fixed(params double[] values)
    {
        byte[] bytes = new byte[4 * values.Length];
        for (int index = 0; index < values.Length; index++)
        {
            WriteInt32BigEndian(bytes.AsSpan(4 * index), (int)Math.Round(values[index] * 65536));
        }

        return bytes;
    }

    /// <summary>Vectors are rows here, and multiply a matrix from its left.</summary>
    private static Matrix4x4 Rows(Vector3 first, Vector3 second, Vector3 third) =>
        Matrix4x4.Create(new Vector4(first, 0), new Vector4(second, 0), new Vector4(third, 0), Vector4.UnitW);

    /// <summary>All NaN if there is none.</summary>
    private static Matrix4x4 Inverse(Matrix4x4 matrix)
    {
        _ = Matrix4x4.Invert(matrix, out Matrix4x4 inverse);
        return inverse;
    }
}
