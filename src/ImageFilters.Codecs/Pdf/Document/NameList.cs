namespace ImageFilters.Codecs;

/// <summary>Things by name from several sources. A name that is taken gets a number, as in "total_2".</summary>
internal sealed class NameList
{
    private const string Utf16Mark = "\u00FE\u00FF";

    private readonly Dictionary<string, int> uses = [];

    /// <summary>In the order of their bytes, which a name tree must have.</summary>
    public SortedDictionary<string, IToken> Entries { get; } = new(StringComparer.Ordinal);

    /// <summary>Gives the name that it has got.</summary>
    public string Add(string name, IToken value)
    {
        string free = name;
        while (!Entries.TryAdd(free, value))
        {
            string suffix = FormattableString.Invariant($"_{uses[name] = uses.GetValueOrDefault(name, 1) + 1}");
            free =
                name + (name.StartsWith(Utf16Mark, StringComparison.Ordinal) ? string.Concat(suffix.Select(code => $"\0{code}")) : suffix);
        }

        return free;
    }

    /// <summary>Null if it is empty.</summary>
    public DictionaryToken? AsTree() => Entries.Count == 0
        ? null
        : Tokens.Dictionary(("Names", Tokens.Array(Entries.SelectMany(entry => new[] { new StringToken(entry.Key), entry.Value }))));
}
