using System.Text;

namespace ImageFilters.Codecs;

/// <summary>
/// An object of a PDF, with its references followed. Whatever is absent, or of another kind than is asked for, is null or empty.
/// </summary>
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

    public PdfReference? Reference => Written as PdfReference;

    public bool IsNull => Token is NullToken;

    public bool IsTrue => Token is BooleanToken { Value: true };

    public bool IsArray => Token is ArrayToken;

    public bool IsStream => Token is StreamToken;

    public string? Name => (Token as NameToken)?.Value;

    /// <summary>A string, with a character for each byte.</summary>
    public string? Text => (Token as StringToken)?.Value;

    public double? Number => Token is NumberToken { Value: var number } && double.IsFinite(number) ? number : null;

    public int? Integer => Number is { } number ? int.CreateSaturating(number) : null;

    /// <summary>For a stream, its dictionary.</summary>
    public DictionaryToken? Dictionary => Token as DictionaryToken ?? (Token as StreamToken)?.Dictionary;

    public IEnumerable<string> Keys => Dictionary?.Entries.Keys ?? [];

    public IEnumerable<PdfValue> Items => ((Token as ArrayToken)?.Items ?? []).Select(InSameFile);

    /// <summary>For a place that takes one object or an array of them.</summary>
    public IEnumerable<PdfValue> OneOrMore => IsArray || IsNull ? Items : [this];

    public double[] Numbers => [.. Items.Select(item => item.Number ?? 0)];

    /// <summary>A copy of a string's bytes, or of a stream's as they are stored.</summary>
    public byte[] Data => Token is StreamToken stream ? stream.Read() : Encoding.Latin1.GetBytes(Text ?? "");

    public int StoredBytes => (Token as StreamToken)?.Measure() ?? 0;

    public PdfValue this[string key] => InSameFile(Dictionary?.Entries.GetValueOrDefault(key));

    public PdfValue this[int index] => InSameFile((Token as ArrayToken)?.Items.ElementAtOrDefault(index));

    /// <summary>Another object of the same file.</summary>
    public PdfValue InSameFile(IToken? token) => new(token, objects);

    public PdfValue Or(PdfValue other) => IsNull ? other : this;

    /// <summary>A stream that is no picture, decompressed; or a string.</summary>
    /// <param name="what">Its name in the error, if it is too long.</param>
    /// <param name="mostBytes">A limit below that of every stream.</param>
    public byte[] Decode(string what, long mostBytes = PdfLimits.StreamBytes)
    {
        mostBytes = Math.Clamp(mostBytes, 0, PdfLimits.StreamBytes);
        string limit = mostBytes >= 1 << 20 ? $"{mostBytes >> 20} MB" : $"{mostBytes >> 10} KB";
        return PdfFilters.Decode(Data, PdfFilters.Of(this), mostBytes) ?? throw PdfLimits.Exceeded($"{what} inflates to more than {limit}");
    }

    /// <summary>The keys and values of a name tree ("Names") or a number tree ("Nums"), in order.</summary>
    public IEnumerable<(PdfValue Key, PdfValue Value)> TreeEntries(string kind)
    {
        HashSet<IToken> seen = [];
        var waiting = new Stack<PdfValue>([this]);
        while (waiting.TryPop(out PdfValue? node))
        {
            foreach (PdfValue[] pair in Once(node[kind]).Chunk(2).Where(pair => pair.Length == 2))
            {
                yield return (pair[0], pair[1]);
            }

            Once(node["Kids"]).Reverse().ToList().ForEach(waiting.Push);
        }

        IEnumerable<PdfValue> Once(PdfValue array) => seen.Add(array.Token) ? array.Items : [];
    }
}
