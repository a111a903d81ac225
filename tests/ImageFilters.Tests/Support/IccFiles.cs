using System.Buffers.Binary;
using System.Text;

namespace ImageFilters.Tests;

/// <summary>ICC profiles of every kind, made from their parts.</summary>
internal static class IccFiles
{
    /// <summary>Red, green and blue in XYZ, adapted to D50.</summary>
    private static readonly double[][] P3 = [[0.51512, 0.2412, -0.00105], [0.29198, 0.69225, 0.04189], [0.1571, 0.06657, 0.78407]];

    private static readonly double[] D50 = [0.9642, 1, 0.8249];

    public static byte[] Parametric(int kind, params double[] values) => [.. "para\0\0\0\0"u8, .. Words(kind, 0), .. Fixed(values)];

    public static byte[] Sampled(params int[] points) => [.. "curv\0\0\0\0"u8, .. Words(0, points.Length), .. Words(points)];

    public static byte[] Sampled(int count, double gamma) => Sampled(Points(count, gamma));

    /// <summary>With Display P3's primaries. The curves are repeated if there are fewer than three.</summary>
    public static byte[] Rgb(int version, params byte[][] curves) => Assemble(version, "mntrRGB XYZ ",
    [
        .. "rgb".Select((name, index) => (name + "XYZ", Xyz(P3[index]))),
        .. "rgb".Select((name, index) => (name + "TRC", curves[index % curves.Length])),
    ]);

    public static byte[] Grey(int version, byte[] curve, string connection = "XYZ ") => Assemble(version, "mntrGRAY" + connection, [("kTRC", curve)]);

    /// <summary>A scanner's, with no matrix: a gamma of 1.8, and then a table of the eight corners of Display P3.</summary>
    public static byte[] Tables()
    {
        IEnumerable<int> corners =
            from red in (int[])[0, 1]
            from green in (int[])[0, 1]
            from blue in (int[])[0, 1]
            from axis in (int[])[0, 1, 2]
            select (int)Math.Max(0, 32768 * (red * P3[0][axis] + green * P3[1][axis] + blue * P3[2][axis]));
        byte[] curve = Words(Points(256, 1.8));
        byte[] table =
        [
            .. "mft2\0\0\0\0"u8, 3, 3, 2, 0, .. Fixed(1, 0, 0, 0, 1, 0, 0, 0, 1), .. Words(256, 2),
            .. curve, .. curve, .. curve, .. Words([.. corners]), .. Words(0, 65535, 0, 65535, 0, 65535),
        ];
        return Assemble(2, "scnrRGB XYZ ", [("A2B0", table), ("A2B1", table)]);
    }

    private static byte[] Assemble(int version, string classAndSpaces, List<(string Name, byte[] Value)> tags)
    {
        tags.Add(("wtpt", Xyz(D50)));
        List<byte> table = [.. Words(0, tags.Count)], values = [];
        foreach ((string name, byte[] value) in tags)
        {
            table.AddRange([.. Encoding.Latin1.GetBytes(name), .. Words(0, 132 + 12 * tags.Count + values.Count, 0, value.Length)]);
            values.AddRange([.. value, .. new byte[-value.Length & 3]]);
        }

        byte[] profile = [.. new byte[128], .. table, .. values];
        BinaryPrimitives.WriteInt32BigEndian(profile, profile.Length);
        profile[8] = (byte)version;
        Encoding.Latin1.GetBytes(classAndSpaces, profile.AsSpan(12));
        "acsp"u8.CopyTo(profile.AsSpan(36));
        Fixed(D50).CopyTo(profile, 68);
        return profile;
    }

    private static int[] Points(int count, double gamma) =>
        [.. Enumerable.Range(0, count).Select(index => (int)Math.Round(65535 * Math.Pow(index / (count - 1.0), gamma)))];

    private static byte[] Xyz(double[] values) => [.. "XYZ \0\0\0\0"u8, .. Fixed(values)];

    private static byte[] Words(params int[] values) => [.. values.SelectMany(value => (byte[])[(byte)(value >> 8), (byte)value])];

    private static byte[] Fixed(params double[] values) =>
        [.. values.Select(value => (int)Math.Round(value * 65536)).SelectMany(value => Words(value >> 16, value))];
}
