using System.Text;

namespace ImageFilters.Codecs;

/// <summary>The tags of an ICC profile (ICC.1:2022, clauses 7 and 10). Damage is an <see cref="InvalidDataException"/>.</summary>
internal sealed class IccTags
{
    private const int TableAt = 132, EntryBytes = 12;

    private readonly byte[] profile;
    private readonly Dictionary<string, (uint At, uint Length)> extents = [];

    public IccTags(byte[] profile)
    {
        this.profile = profile;
        if (profile.Length < TableAt || !profile.AsSpan(36).StartsWith("acsp"u8))
        {
            throw new InvalidDataException("it has no header");
        }

        uint count = ReadUInt32BigEndian(profile.AsSpan(TableAt - 4));
        for (ReadOnlySpan<byte> entry = Part(profile, TableAt, (long)count * EntryBytes); !entry.IsEmpty; entry = entry[EntryBytes..])
        {
            extents.TryAdd(Encoding.Latin1.GetString(entry[..4]), (ReadUInt32BigEndian(entry[4..]), ReadUInt32BigEndian(entry[8..])));
        }
    }

    /// <summary>Its curves and tables lead to CIELAB, and not to XYZ.</summary>
    public bool LeadsToLab => profile.AsSpan(20).StartsWith("Lab "u8);

    /// <summary>It has lookup tables from its colours, which take precedence over a matrix.</summary>
    public bool HasTables => Has("A2B0") || Has("A2B1") || Has("D2B0") || Has("D2B1");

    public bool Has(string name) => extents.ContainsKey(name);

    public double[] Xyz(string name) => Tag(name).StartsWith("XYZ "u8) ? FixedNumbers(Tag(name), 8, 3) : throw WrongType(name);

    /// <summary>From a level to linear light, both on 0..1.</summary>
    public Func<double, double> Curve(string name)
    {
        ReadOnlySpan<byte> tag = Tag(name);
        if (tag.StartsWith("curv"u8))
        {
            ReadOnlySpan<byte> points = Part(tag, 12, 2L * ReadUInt32BigEndian(Part(tag, 8, 4)));
            return Sampled([.. points.ToArray().Chunk(2).Select(point => ReadUInt16BigEndian(point))]);
        }

        return tag.StartsWith("para"u8) ? Parametric(tag) : throw WrongType(name);
    }

    /// <summary>No point means a straight line, and one point a gamma in 256ths.</summary>
    private static Func<double, double> Sampled(ushort[] points) => points switch
    {
        [] => level => level,
        [var gamma] => level => Math.Pow(level, gamma / 256.0),
        _ => level => Interpolate(points, level) / ushort.MaxValue,
    };

    private static double Interpolate(ushort[] points, double level)
    {
        double position = level * (points.Length - 1);
        int below = Math.Min((int)position, points.Length - 2);
        return double.Lerp(points[below], points[below + 1], position - below);
    }

    /// <summary>All five kinds are cases of: (a x + b)^g + e from d on, and c x + f below.</summary>
    private static Func<double, double> Parametric(ReadOnlySpan<byte> tag)
    {
        int[] counts = [1, 3, 4, 5, 7];
        int kind = ReadUInt16BigEndian(Part(tag, 8, 2));
        double[] p = kind < counts.Length
            ? FixedNumbers(tag, 12, counts[kind])
            : throw new InvalidDataException("a curve is of no known kind");
        (double g, double a, double b, double c, double d, double e, double f) = kind switch
        {
            0 => (p[0], 1, 0, 0, 0, 0, 0),
            1 => (p[0], p[1], p[2], 0, 0, 0, 0),
            2 => (p[0], p[1], p[2], 0, 0, p[3], 0),
            3 => (p[0], p[1], p[2], p[3], p[4], 0, 0),
            _ => (p[0], p[1], p[2], p[3], p[4], p[5], p[6]),
        };
        return level => level >= d ? Math.Pow(Math.Max(0, a * level + b), g) + e : c * level + f;
    }

    private static double[] FixedNumbers(ReadOnlySpan<byte> tag, int at, int count) =>
        [.. Part(tag, at, 4 * count).ToArray().Chunk(4).Select(number => ReadInt32BigEndian(number) / 65536.0)];

    private static ReadOnlySpan<byte> Part(ReadOnlySpan<byte> bytes, long at, long length) =>
        at + length <= bytes.Length ? bytes.Slice((int)at, (int)length) : throw new InvalidDataException("it is cut short");

    private static InvalidDataException WrongType(string name) => new($"its {name} tag is of the wrong type");

    private ReadOnlySpan<byte> Tag(string name) => extents.TryGetValue(name, out (uint At, uint Length) extent)
        ? Part(profile, extent.At, extent.Length)
        : throw new InvalidDataException($"it has no {name} tag");
}
