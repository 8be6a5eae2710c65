using System.Text.Json;
using System.Text.Json.Nodes;
using FemMag.Cases;
using FemMag.Femm;
using FemMag.Files;
using FemMag.Foundation;
using FemMag.Tests.Femm;
using FemMag.Tests.Support;
using Json.Schema;

namespace FemMag.Tests.Cases;

public sealed class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(CaseSchema.Json());

    [Fact]
    public void The_published_schema_is_what_femmag_schema_prints() =>
        Assert.Equal(File.ReadAllText(Repository.File("docs/case.schema.json")), Command.Femmag("schema").Output);

    [Fact]
    public void What_the_reader_accepts_is_valid()
    {
        Assert.All(
            Directory.GetFiles(Repository.File("cases"), "*.toml"), path => Assert.True(IsValid(TomlDocument.Read(path)), path));
        Assert.True(IsValid(TomlDocument.Parse(Sample.Machine, "machine")));
        Assert.True(IsValid(FemmImport.Translate(new FemmFile(FemmModel.Everything(), "model.fem"))));
    }

    [Fact]
    public void A_stray_key_in_any_table_is_refused_by_both()
    {
        int tables = TomlDocument.Parse(Sample.Machine, "machine").Descendants().Count(node => node.Kind == TomlKind.Table);
        for (int i = 0; i < tables; i++)
        {
            TomlNode root = TomlDocument.Parse(Sample.Machine, "machine");
            root.Descendants().Where(node => node.Kind == TomlKind.Table).ElementAt(i)
                .Entries["stray"] = new(TomlKind.List, default);
            Assert.False(IsValid(root), $"table {i}");
            Assert.Throws<InputException>(() => new CaseFile("machine", root).Load());
        }
    }

    [Fact]
    public void The_manual_names_every_key()
    {
        string manual =
            string.Concat(new[] { "case-format", "femm" }.Select(page => File.ReadAllText(Repository.File($"docs/{page}.md"))));
        JsonNode schema = JsonNode.Parse(CaseSchema.Json())!;

        // Materials have a page of their own.
        schema["properties"]!.AsObject().Remove("materials");
        Assert.Empty(Keys(schema).Concat(FemmMaterial.Keys).Except(Expression.Words(manual)));
    }

    private static IEnumerable<string> Keys(JsonNode? node) => node switch
    {
        JsonObject table =>
            table.SelectMany(entry => Keys(entry.Value)).Concat(table["properties"]?.AsObject().Select(entry => entry.Key) ?? []),
        JsonArray list => list.SelectMany(Keys),
        _ => [],
    };

    private static bool IsValid(TomlNode root) => Schema.Evaluate(JsonSerializer.SerializeToElement(ToJson(root))).IsValid;

    private static JsonNode ToJson(TomlNode node) => node.Kind switch
    {
        TomlKind.Table =>
            new JsonObject(node.Entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)ToJson(entry.Value)))),
        TomlKind.List => new JsonArray([.. node.Items.Select(ToJson)]),
        TomlKind.Text => node.Text,
        TomlKind.Number => node.Number,
        _ => node.Number != 0,
    };
}
