using System.Text;

namespace ImageFilters.Codecs;

internal enum TagType
{
    Byte = 1,
    Ascii = 2,
    Short = 3,
    Long = 4,
    Rational = 5,
    SignedByte = 6,
    Undefined = 7,
    SignedShort = 8,
    SignedLong = 9,
    SignedRational = 10,
    Float = 11,
    Double = 12,
    Directory = 13,
    Long8 = 16,
    SignedLong8 = 17,
    Directory8 = 18,
    Utf8 = 129,
}

/// <summary>The value of a TIFF or EXIF tag, which lies in <paramref name="File"/> at <paramref name="At"/>.</summary>
internal sealed record Tag(TagType Type, int Count, FileBytes File, long At, bool IsBigEndian)
{
    public long Length => (long)Count * SizeOf(Type);

    public ReadOnlyMemory<byte> Bytes => File.Slice(At, Length);

    /// <summary>Up to the first zero, trimmed. EXIF asks for ASCII; cameras and editors write UTF-8 or Latin-1.</summary>
    public string Text
    {
        get
        {
            ReadOnlySpan<byte> text = Bytes.Span;
            text = text.IndexOf((byte)0) is >= 0 and var end ? text[..end] : text;
            return (System.Text.Unicode.Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text).Trim();
        }
    }

    /// <summary>0 for a type that does not exist.</summary>
    public static int SizeOf(TagType type) => type switch
    {
        TagType.Byte or TagType.Ascii or TagType.SignedByte or TagType.Undefined or TagType.Utf8 => 1,
        TagType.Short or TagType.SignedShort => 2,
        TagType.Long or TagType.SignedLong or TagType.Float or TagType.Directory => 4,
        TagType.Rational or TagType.SignedRational or TagType.Double or TagType.Long8 or TagType.SignedLong8 or TagType.Directory8 => 8,
        _ => 0,
    };

    public static Tag OfBytes(TagType type, ReadOnlyMemory<byte> value) =>
        new(type, value.Length / SizeOf(type), new FileBytes(value), 0, false);

    public static Tag OfShorts(params long[] values) => OfWords(TagType.Short, values);

    public static Tag OfLongs(params long[] values) => OfWords(TagType.Long, values);

    public static Tag OfDoubles(params double[] values) =>
        OfWords(TagType.Double, Array.ConvertAll(values, BitConverter.DoubleToInt64Bits));

    public static Tag OfFraction(double value)
    {
        (long numerator, long denominator) = ToFraction(value);
        return OfWords(TagType.Rational, [numerator | (denominator << 32)]);
    }

    /// <summary>A whole number over 1, and any other with as many decimals, up to six, as fit 32 bits.</summary>
    public static (long Numerator, long Denominator) ToFraction(double value)
    {
        long denominator = 1;
        while (denominator < 1_000_000 && !double.IsInteger(value * denominator) && value * denominator * 10 <= int.MaxValue)
        {
            denominator *= 10;
        }

        return ((long)Math.Clamp(Math.Round(value * denominator), 0, uint.MaxValue), denominator);
    }

    /// <summary>One of the values as an unsigned number; null if there are fewer.</summary>
    public long? Number(int index = 0) => index < Count ? Word(At + (long)index * SizeOf(Type), SizeOf(Type)) : null;

    /// <summary>One of the values, of any numeric type; null if there are fewer, or it is no number.</summary>
    public double? Real(int index = 0)
    {
        if (Number(index) is not { } word)
        {
            return null;
        }

        (long first, long second) = IsBigEndian ? (word >>> 32, word & uint.MaxValue) : (word & uint.MaxValue, word >>> 32);
        double value = Type switch
        {
            TagType.Rational => (double)first / second,
            TagType.SignedRational => (double)(int)first / (int)second,
            TagType.Float => BitConverter.Int32BitsToSingle((int)word),
            TagType.Double => BitConverter.Int64BitsToDouble(word),
            TagType.SignedShort => (short)word,
            TagType.SignedLong => (int)word,
            TagType.Ascii or TagType.Utf8 => double.NaN,
            _ => word,
        };
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>All values; none if one is no number.</summary>
    public double[] Reals()
    {
        double[] values = [.. Enumerable.Range(0, Count).Select(Real).OfType<double>()];
        return values.Length == Count ? values : [];
    }

    public byte[] InOrder(bool bigEndian)
    {
        byte[] value = Bytes.ToArray();
        int word = Type is TagType.Rational or TagType.SignedRational ? 4 : SizeOf(Type);
        for (int at = 0; bigEndian != IsBigEndian && word > 1 && at < value.Length; at += word)
        {
            value.AsSpan(at, word).Reverse();
        }

        return value;
    }

    private static Tag OfWords(TagType type, long[] words)
    {
        int size = SizeOf(type);
        byte[] value = new byte[words.Length * size];
        for (int at = 0; at < value.Length; at++)
        {
            value[at] = (byte)(words[at / size] >> (8 * (at % size)));
        }

        return OfBytes(type, value);
    }

    private long Word(long at, int bytes) => TiffStructure.ToNumber(File.Slice(at, bytes).Span, IsBigEndian);
}
