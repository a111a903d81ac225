using System.Text;

namespace ImageFilters.Codecs;

/// <summary>
/// Unpacks the colour profile of a JPEG XL, which is stored as commands and the data that they use (ISO/IEC 18181-1, E.4).
/// </summary>
internal sealed class JxlProfile
{
    private const int HeaderBytes = 128, MostBytes = 16 << 20;

    private static readonly string[] TagNames =
    [
        "cprt", "wtpt", "bkpt", "rXYZ", "gXYZ", "bXYZ", "kXYZ", "rTRC", "gTRC",
        "bTRC", "kTRC", "chad", "desc", "chrm", "dmnd", "dmdd", "lumi",
    ];

    private static readonly string[] TypeNames = ["XYZ ", "desc", "text", "mluc", "para", "curv", "sf32", "gbd "];

    private static readonly string[] Platforms = ["APPL", "MSFT", "SGI ", "SUNW"];

    private readonly List<byte> profile = [];
    private readonly BoxFields commands, data;

    private JxlProfile(byte[] packed)
    {
        data = new BoxFields(packed);
        long size = data.Varying();
        commands = new BoxFields(data.Bytes(Count(data)));
        ReadHeader(size);
        if (!commands.Rest.IsEmpty)
        {
            ReadTagList();
        }

        while (!commands.Rest.IsEmpty && profile.Count <= MostBytes)
        {
            Run((int)commands.Number(1));
        }

        Require(profile.Count == size);
    }

    public static byte[] Read(JxlBits bits)
    {
        long length = bits.Wide();
        Require(length is > 0 and <= MostBytes);
        byte[] packed = new byte[length];
        var numbers = new JxlEntropyReader(bits, contexts: 41);
        for (int at = 0; at < packed.Length; at++)
        {
            packed[at] = (byte)numbers.Read(at <= HeaderBytes ? 0 : 1 + KindOf(packed[at - 1]) + 8 * RoughKindOf(packed[at - 2]));
        }

        numbers.CheckEnd();
        return [.. new JxlProfile(packed).profile];
    }

    private static int KindOf(byte value) => value switch
    {
        _ when char.IsAsciiLetter((char)value) => 0,
        (>= (byte)'0' and <= (byte)'9') or (byte)'.' or (byte)',' => 1,
        0 => 2,
        1 => 3,
        < 16 => 4,
        255 => 6,
        > 240 => 5,
        _ => 7,
    };

    private static int RoughKindOf(byte value) => KindOf(value) switch { 0 => 0, 1 => 1, < 5 => 2, < 7 => 3, _ => 4 };

    private static void Require(bool isValid)
    {
        if (!isValid)
        {
            throw new InvalidDataException("its colour profile cannot be unpacked");
        }
    }

    private static int Count(BoxFields fields) => int.CreateSaturating(fields.Varying());

    /// <summary>The header is stored as its difference from a usual one. Its creator is expected to repeat its CMM.</summary>
    private void ReadHeader(long size)
    {
        byte[] usual =
            [.. IsoBox.Field(size, 4), 0, 0, 0, 0, 4, 0, 0, 0, .. "mntrRGB XYZ "u8, .. new byte[12], .. "acsp"u8, .. new byte[88]];
        ((byte[])[0xF6, 0xD6, 0, 1, 0, 0, 0, 0, 0xD3, 0x2D]).CopyTo(usual, 70);
        for (int at = 0; at < Math.Min(size, HeaderBytes); at++)
        {
            if (at is >= 80 and < 84)
            {
                usual[at] = profile[at - 76];
            }
            else if (at is 41 or 42)
            {
                string start = Encoding.Latin1.GetString([.. profile[40..]]);
                if (Platforms.Where(name => name.StartsWith(start, StringComparison.Ordinal)).ToArray() is [var platform])
                {
                    Encoding.Latin1.GetBytes(platform).CopyTo(usual, 40);
                }
            }

            profile.Add((byte)(usual[at] + data.Number(1)));
        }
    }

    /// <summary>Unless it says otherwise, a tag follows the one before and is as long. Two codes stand for three tags each.</summary>
    private void ReadTagList()
    {
        const int SpeltOut = 1, ThreeCurves = 2, ThreePrimaries = 3, HasStart = 64, HasSize = 128;
        long tags = commands.Varying() - 1;
        if (tags < 0)
        {
            return;
        }

        profile.AddRange(IsoBox.Field(tags, 4));
        (long start, long size) = (HeaderBytes + 12 * tags, 0);
        while (!commands.Rest.IsEmpty && commands.Number(1) is var command && (int)(command & 63) is > 0 and var code)
        {
            Require(code < 4 + TagNames.Length && profile.Count <= MostBytes);
            string name = code switch { SpeltOut => data.Code(), ThreeCurves => "rTRC", ThreePrimaries => "rXYZ", _ => TagNames[code - 4] };
            start = (command & HasStart) != 0 ? commands.Varying() : start + size;
            size = name is "rXYZ" or "gXYZ" or "bXYZ" or "kXYZ" or "wtpt" or "bkpt" or "lumi" ? 20 : size;
            size = (command & HasSize) != 0 ? commands.Varying() : size;
            string[] names = code is ThreeCurves or ThreePrimaries ? [name, "g" + name[1..], "b" + name[1..]] : [name];
            foreach ((int index, string each) in names.Index())
            {
                long at = code == ThreePrimaries ? start + index * size : start;
                profile.AddRange([.. Encoding.Latin1.GetBytes(each), .. IsoBox.Field(at, 4), .. IsoBox.Field(size, 4)]);
            }
        }
    }

    private void Run(int command)
    {
        switch (command)
        {
            case 1 or 2 or 3:
                profile.AddRange(TakeWords(Count(commands), 1 << (command - 1)));
                break;
            case 4:
                Predict((int)commands.Number(1));
                break;
            case 10:
                profile.AddRange([.. "XYZ \0\0\0\0"u8, .. data.Bytes(12).Span]);
                break;
            default:
                Require(command is >= 16 and < 24);
                profile.AddRange([.. Encoding.Latin1.GetBytes(TypeNames[command - 16]), 0, 0, 0, 0]);
                break;
        }
    }

    /// <summary>The first bytes of all words are stored before their second ones, and so on.</summary>
    private byte[] TakeWords(int length, int width)
    {
        ReadOnlySpan<byte> stored = data.Bytes(length).Span;
        byte[] words = new byte[length];
        for (int at = 0, from = 0, word = 0; at < length; at++)
        {
            words[at] = stored[from];
            from += (length + width - 1) / width;
            from = from < length ? from : ++word;
        }

        return words;
    }

    /// <summary>A table, whose words are stored as their difference from a level, a line or a parabola through the earlier ones.</summary>
    private void Predict(int flags)
    {
        (int width, int order) = ((flags & 3) + 1, (flags >> 2) & 3);
        int stride = (flags & 16) != 0 ? Count(commands) : width;
        Require(width != 3 && order != 3 && stride >= width && 4L * stride < profile.Count);
        foreach (byte[] differences in TakeWords(Count(commands), width).Chunk(width))
        {
            long expected = order switch { 0 => Back(1), 1 => 2 * Back(1) - Back(2), _ => 3 * Back(1) - 3 * Back(2) + Back(3) };
            profile.AddRange(differences.Zip(IsoBox.Field(expected, width), (difference, usual) => (byte)(difference + usual)));
        }

        long Back(int words) => TiffStructure.ToNumber([.. profile.GetRange(profile.Count - words * stride, width)], bigEndian: true);
    }
}
