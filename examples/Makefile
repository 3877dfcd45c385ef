# Builds a plain Java tree with make, javac and jwhich. Copy it unchanged to the top of the tree.
# Any variable can be set on the command line, as in: make jar NAME=app MAIN=com.acme.Main

NAME   ?= $(notdir $(CURDIR))
SRC    ?= $(firstword $(wildcard src/main/java src) .)
BUILD  ?= build
LIBS   ?= $(if $(wildcard lib/*.jar),lib/*)
MAIN   ?=
PREFIX ?= /usr/local
JAVADIR ?= $(PREFIX)/share/java

JWHICH  ?= jwhich
JAVAC   ?= javac
JAR     ?= jar
JAVADOC ?= javadoc
JAVACFLAGS ?=

OUT := $(BUILD)/classes
CP := $(OUT)$(if $(LIBS),:$(LIBS))
JAVACOMPILE = $(JAVAC) $(JAVACFLAGS) -d $(OUT) -cp '$(CP)'
RULES := $(BUILD)/rules.mk
INVENTORY := $(BUILD)/sources.txt
FIND_SOURCES := find $(SRC) -name '[!.]*.java' ! -path './$(BUILD)/*'

.PHONY: all jar srcjar doc install uninstall clean help
.DEFAULT_GOAL := all
.SUFFIXES:

# The rules are made anew on every run, which is how new files, packages and dependencies are picked up.
ifneq ($(filter-out clean help uninstall,$(or $(MAKECMDGOALS),all)),)
  ifneq ($(shell mkdir -p $(OUT) && $(JWHICH) --deps $(SRC) --source-path $(SRC) -cp '$(CP)' --format make --output $(RULES) && echo ok),ok)
    $(error jwhich could not work out the rules)
  endif
  include $(RULES)
  # The classes of a deleted source must reach neither the compiler nor the jar.
  $(shell $(FIND_SOURCES) | sort > $(INVENTORY).new; touch $(INVENTORY); \
    if [ -n "$$(comm -23 $(INVENTORY) $(INVENTORY).new)" ]; then find $(OUT) -name '*.class' -exec rm {} +; fi; \
    if cmp -s $(INVENTORY) $(INVENTORY).new; then rm $(INVENTORY).new; else mv $(INVENTORY).new $(INVENTORY); fi)
endif

all: $(CLASSES)

$(CLASSES): $(wildcard $(subst :, ,$(subst *,*.jar,$(LIBS))))

jar: $(BUILD)/$(NAME).jar

$(BUILD)/$(NAME).jar: $(CLASSES)
	$(JAR) $(if $(MAIN),cfe '$@' $(MAIN),cf '$@') -C $(OUT) .

srcjar:
	@sed -e 's|^$(SRC)/||' -e 's|.*|-C "$(SRC)" "&"|' $(INVENTORY) > $(BUILD)/srcjar.args
	$(JAR) cf '$(BUILD)/$(NAME)-sources.jar' @$(BUILD)/srcjar.args

doc:
	@sed 's|.*|"&"|' $(INVENTORY) > $(BUILD)/doc.args
	$(JAVADOC) -quiet -package -Xdoclint:none -d $(BUILD)/doc -cp '$(CP)' @$(BUILD)/doc.args

install: jar
	mkdir -p '$(DESTDIR)$(JAVADIR)'
	cp '$(BUILD)/$(NAME).jar' '$(DESTDIR)$(JAVADIR)/$(NAME).jar'

uninstall:
	rm -f '$(DESTDIR)$(JAVADIR)/$(NAME).jar'

clean:
	rm -rf '$(BUILD)'

help:
	@echo 'all        compile what has changed, and what depends on it, into $(OUT)'
	@echo 'jar        pack $(BUILD)/$(NAME).jar; MAIN=com.acme.Main makes it executable'
	@echo 'srcjar     pack the sources as $(BUILD)/$(NAME)-sources.jar'
	@echo 'doc        write the API documentation to $(BUILD)/doc'
	@echo 'install    copy the jar to $(DESTDIR)$(JAVADIR)'
	@echo 'uninstall  remove it from there'
	@echo 'clean      remove $(BUILD)'
