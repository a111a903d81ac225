using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>An object of a PDF, with its references followed. Whatever is absent, or of another kind than is asked for, is null or empty.</summary>
internal sealed class PdfValue
{
    private readonly PdfObjects? objects;

    /// <param name="token">The object, or a reference to it.</param>
    /// <param name="objects">Without them, no reference is followed.</param>
    public PdfValue(IToken? token, PdfObjects? objects = null)
    {
        (this.objects, Written) = (objects, token ?? NullToken.Instance);
        Token = Reference is { } reference && objects is not null ? objects.Resolve(reference) : Written;
    }

    /// <summary>As the file has it, which may be a reference.</summary>
    public IToken Written { get; }

    public IToken Token { get; }

    public IndirectReference? Reference => (Written as IndirectReferenceToken)?.Data;

    public bool IsNull => Token is NullToken;

    public bool IsTrue => Token is BooleanToken { Data: true };

    public bool IsArray => Token is ArrayToken;

    public bool IsStream => Token is StreamToken;

    public string? Name => (Token as NameToken)?.Data;

    public double? Number => Token is NumericToken { Data: var number } && double.IsFinite(number) ? number : null;

    public int? Integer => Number is { } number ? int.CreateSaturating(number) : null;

    /// <summary>For a stream, its dictionary.</summary>
    public DictionaryToken? Dictionary => Token as DictionaryToken ?? (Token as StreamToken)?.StreamDictionary;

    public IEnumerable<string> Keys => Dictionary?.Data.Keys ?? [];

    public IEnumerable<PdfValue> Items => ((Token as ArrayToken)?.Data ?? []).Select(Beside);

    /// <summary>For a place that takes one object or an array of them.</summary>
    public IEnumerable<PdfValue> OneOrMore => IsArray || IsNull ? Items : [this];

    public double[] Numbers => [.. Items.Select(item => item.Number ?? 0)];

    /// <summary>A string's bytes, or a stream's as they are stored.</summary>
    public Memory<byte> Data => Token switch
    {
        StreamToken stream => stream.Data,
        HexToken hex => hex.Bytes.ToArray(),
        StringToken text => text.GetBytes(),
        _ => default,
    };

    public PdfValue this[string key] => Beside(Dictionary?.Data.GetValueOrDefault(key));

    public PdfValue this[int index] => Beside((Token as ArrayToken)?.Data.ElementAtOrDefault(index));

    /// <summary>Another object of the same file.</summary>
    public PdfValue Beside(IToken? token) => new(token, objects);

    public PdfValue Or(PdfValue other) => IsNull ? other : this;

    /// <summary>A stream that is no picture, decompressed; or a string.</summary>
    public byte[] Decode() =>
        PdfFilters.Decode(Data, PdfFilters.Of(this), Math.Min(PdfFilters.Allowance(Data.Length), PdfFilters.MostStreamBytes));
}
