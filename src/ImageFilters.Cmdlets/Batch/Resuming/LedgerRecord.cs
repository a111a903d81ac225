using System.Text.Json.Serialization;

namespace ImageFilters.Cmdlets;

/// <summary>A source as it was when its result was made.</summary>
/// <param name="Tree">Stands for the folder that it was found in, of which the ledger holds no path.</param>
/// <param name="Path">Below that folder, with forward slashes.</param>
/// <param name="Stamp">Spares reading it.</param>
/// <param name="Hash">XXH3 of its bytes; 0 if they were never read.</param>
/// <param name="Frame">The one page that was asked for; 0 for all.</param>
internal sealed record SourceState(string Tree, string Path, FileStamp Stamp, ulong Hash = 0, int Frame = 0)
{
    [JsonIgnore]
    public string Name => Path[(Path.LastIndexOf('/') + 1)..];

    public bool HasContentOf(SourceState other) =>
        (Stamp.Length, Frame) == (other.Stamp.Length, other.Frame)
        && (Hash != 0 && other.Hash != 0 ? Hash == other.Hash : Stamp.Written == other.Stamp.Written);
}

/// <summary>A file that was made.</summary>
/// <param name="Path">Below the ledger's folder, with forward slashes.</param>
/// <param name="Length">In bytes.</param>
/// <param name="Pages">How many of the record's pictures it holds.</param>
internal sealed record ResultState(string Path, long Length, int Pages = 1);

/// <summary>One line of a <see cref="LedgerFile"/>: which sources, in which state, gave which results.</summary>
/// <param name="Version">Lines of a later version are not read, and are kept.</param>
/// <param name="Target">The results' name without a page's number.</param>
/// <param name="Sources">One, unless the target is combined.</param>
/// <param name="Results">None, if all pages were blank.</param>
/// <param name="Pages">How many pictures the sources give.</param>
/// <param name="Blank">How many of those were left out.</param>
/// <param name="Combined">The target takes the pages of any number of sources.</param>
/// <param name="InPlace">The target is a source itself.</param>
/// <param name="Presumed">The results were there before any record, and are taken for these sources' by their names.</param>
/// <param name="Outdated">Results of an earlier state of the source that nothing has replaced.</param>
internal sealed record LedgerRecord(
    int Version,
    string Target,
    SourceState[] Sources,
    ResultState[] Results,
    int Pages = 0,
    int Blank = 0,
    bool Combined = false,
    bool InPlace = false,
    bool Presumed = false,
    string[]? Outdated = null)
{
    public const int CurrentVersion = 1;

    [JsonIgnore]
    public (string Target, string Source) Key => (Target, Combined ? "" : Sources[0].Name);

    [JsonIgnore]
    public bool IsComplete => Results.Sum(result => (long)result.Pages) + Blank >= Pages;

    /// <summary>All its files, outdated or not.</summary>
    [JsonIgnore]
    public IEnumerable<string> Files => Results.Select(result => result.Path).Concat(Outdated ?? []);

    /// <summary>A later line of the same state adds its results. One of another state makes the earlier results outdated.</summary>
    public LedgerRecord FollowedBy(LedgerRecord later)
    {
        HashSet<string> renewed = [.. later.Results.Select(result => result.Path)];
        ResultState[] kept = InPlace ? [] : Array.FindAll(Results, result => !renewed.Contains(result.Path));
        string[] outdated = [.. (Outdated ?? []).Where(path => !renewed.Contains(path))];

        // A whole file and numbered ones are two ways of writing the same pages.
        bool isNumbered = !renewed.Contains(Target) && !Array.Exists(Results, result => result.Path == Target);
        bool continues = isNumbered && Sources[0].HasContentOf(later.Sources[0]);
        return continues
            ? later with
            {
                Results = [.. kept, .. later.Results],
                Pages = Math.Max(Pages, later.Pages),
                Blank = Math.Max(Blank, later.Blank),
                Outdated = outdated,
            }
            : later with { Outdated = [.. outdated, .. kept.Select(result => result.Path)] };
    }

    /// <summary>After another source's result has replaced one of its files.</summary>
    public LedgerRecord Without(string file) => this with
    {
        Results = Array.FindAll(Results, result => result.Path != file),
        Outdated = Outdated?.Where(path => path != file).ToArray(),
    };
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(LedgerRecord))]
internal sealed partial class LedgerJson : JsonSerializerContext;
